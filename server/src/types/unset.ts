import { instance } from "./constructors.ts";
import { Definition } from "./definition.ts";
import { shared } from "./interning.ts";
import type { Type } from "./type.ts";
import { filterUnion } from "./union.ts";

const NOWHERE = { name: "", path: "", origin: "stdlib", form: "namespace", isPackage: false, isTyped: false } as const;

/** The member of a flow type that says "on some path, nothing was assigned or narrowed". It never leaves the flow. */
export const UNSET_TYPE: Type = instance(shared(new Definition("synthetic", NOWHERE, undefined, "Unset", 0)));

export function isMaybeUnset(type: Type): boolean {
  return type === UNSET_TYPE || (type.kind === "union" && type.members.includes(UNSET_TYPE));
}

export function withoutUnset(type: Type): Type {
  return isMaybeUnset(type) ? filterUnion(type, (member) => member !== UNSET_TYPE) : type;
}
