/** What other layers may use of `expressions/`. */

export { checkNameAssignment, mismatchOf } from "../expressions/assignment.ts";
export { checkClassAccess, reportMissingAttribute } from "../expressions/attributes.ts";
export { buildArguments, finishArguments, WrittenArgument } from "../expressions/call-arguments.ts";
export { evaluateCall } from "../expressions/calls.ts";
export { faultOfTestedClass } from "../expressions/class-tests.ts";
export { codeEvaluator } from "../expressions/code.ts";
export { enteredType, swallowsExceptions } from "../expressions/context-managers.ts";
export { caughtType } from "../expressions/except-clauses.ts";
export { awaitedType, generatorTypesOf } from "../expressions/generators.ts";
export { checkHashable, lacksHash } from "../expressions/hashing.ts";
export { applyConstraints, infer } from "../expressions/infer.ts";
export { iterate } from "../expressions/iteration.ts";
export { inferAugmented } from "../expressions/operators.ts";
export {
  checkIndexing,
  literalKeys,
  reportNotSubscriptable,
  reportUnknownKey,
  reportWrongIndex,
} from "../expressions/subscripts.ts";
export { isSuperCall, superTargetOf } from "../expressions/super.ts";
export { expectedForUnpacking, unpackInto } from "../expressions/unpacking.ts";
