export { describeTypes } from "./describe-types.ts";
export type { TypeDescription } from "./description.ts";
export { InvalidTypesError } from "./invalid-types-error.ts";
export { Types } from "./types.ts";
