/** Names that a module or a class does not offer to others: private ones, and those that it only imports. */

import { classBehind, isSubclass, nominalOf } from "../../evaluator/surface/classes.ts";
import { type Context, report } from "../../evaluator/surface/context.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import {
  enclosingClass,
  exportListOf,
  isReexported,
  meaningOf,
  ownSymbol,
  submoduleOf,
} from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { isPrivateName } from "../../syntax/name-kinds.ts";
import type { Definition } from "../../types/definition.ts";
import { membersOf } from "../../types/union.ts";
import { typeOf } from "../checked.ts";

export function checkAttributeIsOffered(ctx: Context, { value, name }: ast.Attribute): void {
  const { program } = ctx;
  const isPrivate = isPrivateName(name.text) && program.looksFor("private-use");
  if (!isPrivate && !program.looksFor("implicit-reexport")) return;
  for (const receiver of membersOf(typeOf(ctx, value))) {
    if (receiver.kind === "module") checkNameIsOffered(ctx, receiver.module, name);
    if (receiver.kind === "module" || !isPrivate) continue;
    const cls = (receiver.kind === "class" ? classBehind(program, receiver) : nominalOf(program, receiver))?.cls;
    const owner = cls && findMember(program, cls, name.text)?.owner;
    // A stub lists an underscored name only if it is meant to be used, as `_replace` is.
    if (owner?.kind === "class" && !owner.isInStub && !isInside(ctx, owner, cls as Definition))
      report(ctx, "private-use", name, `"${name.text}" is private to "${owner.name}" and its subclasses`);
  }
}

function isInside({ program, owner }: Context, declaring: Definition, used: Definition): boolean {
  for (let cls = enclosingClass(owner); cls; cls = enclosingClass(cls.parent)) {
    if (isSubclass(program, cls, declaring) || isSubclass(program, used, cls)) return true;
  }
  return false;
}

/** `from module import name`, or `module.name`. */
export function checkNameIsOffered(ctx: Context, module: Definition, name: ast.Identifier): void {
  const { program } = ctx;
  if (!program.looksFor("private-use") && !program.looksFor("implicit-reexport")) return;
  const symbol = module.isInStub || module === ctx.owner.module ? undefined : ownSymbol(program, module, name.text);
  if (!symbol || exportListOf(program, module)?.has(name.text)) return;
  const meaning = meaningOf(program, symbol);
  if (meaning && meaning === submoduleOf(program, module, name.text)) return;
  if (isPrivateName(name.text))
    report(ctx, "private-use", name, `"${name.text}" is private to module "${module.name}"`);
  // A library without `py.typed` has not agreed to say what it offers.
  if ((module.file.origin === "project" || module.file.isTyped) && !isReexported(program, symbol)) {
    const source = meaning && meaning.module !== module ? `\nIt comes from "${meaning.module.name}"` : "";
    report(ctx, "implicit-reexport", name, `Module "${module.name}" only imports "${name.text}" for itself${source}`);
  }
}
