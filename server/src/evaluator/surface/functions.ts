/** What other layers may use of `functions/`. */

export { applyDecorators, decoratedTypeOf, overloadsOf } from "../functions/decorators.ts";
export {
  functionFactsOf,
  hasTrivialBody,
  isEllipsisStatement,
  isGenerator,
  MARKER_DECORATORS,
  namesakesOf,
} from "../functions/facts.ts";
export {
  declaredParameterType,
  evaluateParameters,
  hasPositionalName,
  hasReceiver,
  isNone,
  outsideTypeParameters,
} from "../functions/parameters.ts";
export { resolveReturn, returnTypeOf } from "../functions/returns.ts";
export {
  evaluateReturnAnnotation,
  type Header,
  headerOf,
  signatureOf,
  variablesInScope,
} from "../functions/signature.ts";
