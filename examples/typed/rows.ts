/** A post as the upstream sends it, which is what a resolver of `Post` gets as its parent. */
export interface PostRow {
  readonly id: number;
  readonly title: string;
}
