/** What other layers may use of `members/`. */

export { accessMember, readMember } from "../members/access.ts";
export { readClassMember } from "../members/class-access.ts";
export { attributeAssignments, slotNamesOf } from "../members/instance-attributes.ts";
export {
  findInherited,
  findMember,
  findMemberIn,
  isDefinedByAssignments,
  memberTypeOf,
  ownMember,
  ownMemberNames,
  specializeMember,
} from "../members/lookup.ts";
export type { Managed } from "../members/model.ts";
export { type Member, Trait } from "../members/model.ts";
export { moduleFallbackType } from "../members/modules.ts";
export { specialMethod } from "../members/special-methods.ts";
export { acceptedTypeOf, storedTypeOf, type WriteTarget, writeTargetOf } from "../members/writes.ts";
