/** What other layers may use of `flow/`. */

export { typeAfterAssignment } from "../flow/assignment-narrowing.ts";
export { inferDeclaration, targetTypeOf } from "../flow/declaration-types.ts";
export { flowType, recordDeclarationType } from "../flow/flow-types.ts";
export { captureTypes, matchArgumentsOf } from "../flow/patterns.ts";
export { isNodeReachable, isReachable } from "../flow/reachability.ts";
