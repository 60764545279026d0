type RequiredKeys<Fields> = { [Key in keyof Fields]-?: object extends Pick<Fields, Key> ? never : Key }[keyof Fields];

/** Collects a frame's fields. Each `set` gives a new builder, so a half-filled one can be kept and reused. */
export class Builder<Frame, Fields, Unset = RequiredKeys<Fields>> {
  /** Exists only as a type: it is what keeps `build` from compiling. */
  declare protected readonly unset: Unset;
  readonly #create: (fields: object) => Frame;
  readonly #fields: object;

  constructor(create: (fields: object) => Frame, fields: object = {}) {
    this.#create = create;
    this.#fields = fields;
  }

  set<Key extends keyof Fields>(key: Key, value: Fields[Key]): Builder<Frame, Fields, Exclude<Unset, Key>> {
    return new Builder(this.#create, { ...this.#fields, [key]: value });
  }

  build(this: Builder<Frame, Fields, never>): Frame {
    return this.#create(this.#fields);
  }
}
