/** What other layers may use of `calls/`. */

export { positional } from "../calls/arguments.ts";
export { callSpecial, callType, solvedSignature } from "../calls/call.ts";
export { asCallable, signaturesOf } from "../calls/callables.ts";
export type { CallArgument, CallResult } from "../calls/model.ts";
export { expandParameters, shapeOfParameters } from "../calls/parameter-shape.ts";
