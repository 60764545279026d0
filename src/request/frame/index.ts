export type { FrameOptions, RetryOptions } from "./declaration.ts";
export {
  Body,
  Cookie,
  Dedupe,
  Delete,
  Get,
  Head,
  Header,
  ObjectBody,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Retry,
  Timeout,
} from "./decorators.ts";
export { type ExecuteOptions, type FieldsOf, isValidateStatusDefault, JinFrame } from "./jin-frame.ts";
export type { FrameRequest } from "./prepare.ts";
export type { FrameReply } from "./reply.ts";
export { BaseValidator, JinValidationError, type ValidationResult, type Validator } from "./validator.ts";
