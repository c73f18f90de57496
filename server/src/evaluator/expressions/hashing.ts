/** A set's elements and a dict's keys must have a hash. */

import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { classDetailsOf } from "../classes/details.ts";
import { isSubclass } from "../classes/hierarchy.ts";
import type { Context } from "../context.ts";
import { report } from "../context.ts";
import { classNodeOf } from "../definitions.ts";
import { quote } from "../display.ts";
import { accessMember } from "../members/access.ts";
import { findMember } from "../members/lookup.ts";
import type { Program } from "../program.ts";

/** Returns `type`, the type of `node`. */
export function checkHashable(ctx: Context, node: ast.Expression, type: Type): Type {
  if (ctx.sink && lacksHash(ctx.program, type))
    report(ctx, "unhashable", node, `${quote(ctx.program, type)} has no hash, so it cannot be a key or in a set`);
  return type;
}

export function lacksHash(program: Program, type: Type): boolean {
  if (type.kind === "tuple") return type.elements.some((element) => lacksHash(program, element));
  if (type.kind !== "instance") return false;
  const hash = accessMember(program, type, "__hash__");
  if (hash?.type === NONE) return true;
  // Python takes the hash away from a class that defines `__eq__` alone, unless a decorator or a metaclass puts one back.
  const equality = findMember(program, type.cls, "__eq__")?.owner;
  const node = equality && !equality.isInStub ? classNodeOf(program, equality) : undefined;
  if (!equality || !node || !hash?.member || isSubclass(program, hash.member.owner, equality)) return false;
  const { mro, metaclass, hasUnknownBase } = classDetailsOf(program, type.cls);
  const isPlain = mro.every(({ cls }) => cls.isInStub || classNodeOf(program, cls)?.decorators.length === 0);
  return isPlain && !metaclass && !hasUnknownBase && isSubclass(program, equality, hash.member.owner);
}
