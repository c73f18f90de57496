/** What other layers may use of `provenance/`. */

export { isUnannotated } from "../functions/unannotated.ts";
export { unlessForeseen } from "../provenance/foreseen-failures.ts";
export { mayHaveAttribute, mayTakeAttribute } from "../provenance/given-attributes.ts";
export { isInferred, isMemberInferred } from "../provenance/inferred.ts";
export { subclassesOf } from "../provenance/subclasses.ts";
export { checkUse, onlyPossible, weighed } from "../provenance/verdicts.ts";
