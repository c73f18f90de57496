/** The keywords of a class statement, which go to the `__init_subclass__` of its bases. */

import { callType } from "../../evaluator/surface/calls.ts";
import { classDetailsOf, dataclassOptionsOf, genericInstance } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, reportProblems, withTrials } from "../../evaluator/surface/context.ts";
import { buildArguments, finishArguments } from "../../evaluator/surface/expressions.ts";
import type { Member } from "../../evaluator/surface/members.ts";
import { findInherited, findMember, readClassMember } from "../../evaluator/surface/members.ts";
import type * as ast from "../../syntax/ast.ts";
import { classObject } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";

export function checkClassKeywords(outer: Context, cls: Definition, node: ast.ClassDef): void {
  const { program } = outer;
  const ctx = withTrials(outer);
  const keywords = node.args.filter(({ name, star }) => (name && name.text !== "metaclass") || star === "**");
  const args = buildArguments(ctx, keywords);
  const hook = receiverOfKeywords(program, cls, keywords.length > 0);
  if (!hook) {
    finishArguments(ctx, args, {});
    return;
  }
  const self = genericInstance(program, cls);
  const result = callType(program, readClassMember(program, hook, self, classObject(self)).type, args);
  reportProblems(ctx, result.problems, node.name);
  finishArguments(ctx, args, result);
}

/** The `__init_subclass__` that gets the keywords, unless something else may take them first. */
function receiverOfKeywords(program: Program, cls: Definition, hasKeywords: boolean): Member | undefined {
  const { metaclass, hasUnknownBase } = classDetailsOf(program, cls);
  if (hasUnknownBase || (metaclass && metaclass.kind !== "instance")) return undefined;
  if (metaclass) {
    const hasOwnNew = findMember(program, metaclass.cls, "__new__")?.owner.file.origin !== "stdlib";
    if (hasOwnNew || (hasKeywords && metaclass.cls.name !== "ABCMeta")) return undefined;
  }
  const hook = findInherited(program, cls, "__init_subclass__");
  return hook?.owner.file.origin === "stdlib" && dataclassOptionsOf(program, cls) ? undefined : hook;
}
