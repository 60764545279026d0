/** An item's place in a queue. */
export interface Place<Item> {
  readonly item: Item;
  ahead: Place<Item> | undefined;
  behind: Place<Item> | undefined;
}

/** First in, first out, but any item can leave early at no cost. */
export class Queue<Item> {
  #first: Place<Item> | undefined;
  #last: Place<Item> | undefined;
  #length = 0;

  get length(): number {
    return this.#length;
  }

  push(item: Item): Place<Item> {
    const place = { item, ahead: this.#last, behind: undefined };
    if (this.#last) this.#last.behind = place;
    else this.#first = place;
    this.#last = place;
    this.#length++;
    return place;
  }

  shift(): Item | undefined {
    const first = this.#first;
    if (first) this.remove(first);
    return first?.item;
  }

  /** Whether the item was still waiting. */
  remove(place: Place<Item>): boolean {
    const { ahead, behind } = place;
    if (!ahead && place !== this.#first) return false;
    if (ahead) ahead.behind = behind;
    else this.#first = behind;
    if (behind) behind.ahead = ahead;
    else this.#last = ahead;
    place.ahead = undefined;
    place.behind = undefined;
    this.#length--;
    return true;
  }
}
