/** What other layers may use of `flow/`. */

export { typeAfterAssignment } from "../flow/assignment-narrowing.ts";
export { inferDeclaration, targetTypeOf } from "../flow/declaration-types.ts";
export { flowType, recordDeclarationType } from "../flow/flow-types.ts";
export { narrowIsInstance, narrowIsSubclass } from "../flow/isinstance.ts";
export { captureTypes, matchArgumentsOf } from "../flow/patterns.ts";
export { holdsKey } from "../flow/present-keys.ts";
export { isNodeReachable, isReachable } from "../flow/reachability.ts";
export { classesIn } from "../flow/tested-classes.ts";
