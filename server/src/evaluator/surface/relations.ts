/** What other layers may use of `relations/`. */

export { resultOfCoroutine } from "../relations/advice.ts";
export { explain, formatNotes, isAssignable, isSubtype, relate } from "../relations/assignable.ts";
export { relateParameters } from "../relations/parameters.ts";
export { protocolMembersOf } from "../relations/protocols.ts";
export { withSolver } from "../relations/solver.ts";
export { itemFault } from "../relations/typed-dicts.ts";
