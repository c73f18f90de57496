/** Python's scope rules: which symbol a name refers to. */

import type { Scope } from "../../binder/model.ts";
import { definePairQuery } from "../../queries/query.ts";
import { isPrivateName } from "../../syntax/name-kinds.ts";
import type { Definition } from "../../types/definition.ts";
import { declaredTypeParameters } from "../annotations/type-variables.ts";
import type { Context } from "../context.ts";
import { unitOf } from "../definitions.ts";
import { standardModule } from "../known-types.ts";
import type { Program } from "../program.ts";
import { globalOrWildcard, isReexported, submoduleOf, wildcardSymbol } from "./imports.ts";
import { ownSymbol } from "./symbols.ts";

/** The scope of this unit that binds `name`. A class's scope is hidden from the lambdas and comprehensions in it. */
export function localScopeOf(ctx: Context, name: string): Scope | undefined {
  for (let scope: Scope | undefined = ctx.scope; scope; scope = scope.parent) {
    if (scope.symbols.has(name)) return scope.kind === "class" && scope !== ctx.scope ? undefined : scope;
  }
  return undefined;
}

export function typeParameterNamed(
  program: Program,
  owner: Definition | undefined,
  name: string,
): Definition | undefined {
  if (!owner || owner.kind === "module") return undefined;
  for (const variable of declaredTypeParameters(program, owner)) {
    if (variable.definition.name === name) return variable.definition;
  }
  return undefined;
}

/** The symbol, type parameter or submodule that a name means when this unit does not bind it. */
export function lookupOuter({ program, owner, unit }: Context, name: string): Definition | undefined {
  if (owner.kind === "module") return lookupUnassignedGlobal(program, owner, name);
  if (unit.outerNames.get(name) !== "Global") {
    for (let body = owner; body.parent; body = body.parent) {
      const isEnclosingFunction = body !== owner && body.kind === "function";
      const symbol = isEnclosingFunction ? ownSymbol(program, body, name) : undefined;
      const found = symbol ?? typeParameterNamed(program, body, name);
      if (found) return found;
    }
  }
  return lookupGlobal(program, owner.module, name);
}

/** What a name means inside the functions of a module. */
export const lookupGlobal = definePairQuery<Program, Definition, string, Definition | undefined>(
  { name: "global", seed: undefined },
  (program, module, name) =>
    globalOrWildcard(program, module, ownSymbol(program, module, name), name) ??
    lookupUnassignedGlobal(program, module, name),
);

function lookupUnassignedGlobal(program: Program, module: Definition, name: string): Definition | undefined {
  const isImplicit = module.file.isPackage && unitOf(program, module).implicitSubmodules.has(name);
  return (
    wildcardSymbol(program, module, name) ??
    (isImplicit ? submoduleOf(program, module, name) : undefined) ??
    builtinSymbol(program, name)
  );
}

export function builtinSymbol(program: Program, name: string): Definition | undefined {
  const builtins = standardModule(program, "builtins");
  const symbol = builtins && !isPrivateName(name) ? ownSymbol(program, builtins, name) : undefined;
  // `function` is in the stub only for type checkers' own use.
  return symbol && name !== "function" && isReexported(program, symbol) ? symbol : undefined;
}
