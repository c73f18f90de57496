import type { Program } from "../../evaluator/surface/context.ts";
import { isSuperCall } from "../../evaluator/surface/expressions.ts";
import { accessMember, ownMember, ownMemberNames } from "../../evaluator/surface/members.ts";
import { exportListOf, memberNamesOf, moduleMember, symbolFor } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { filterUnion } from "../../types/union.ts";
import { likely, type Site, typeAt } from "../context/site.ts";
import { bindingsOf, isImport, originOf } from "../names/entity.ts";
import { kindOf } from "../names/kinds.ts";
import { receiversAt } from "../names/resolve.ts";
import { type Completion, detailsOf, Rank, rankByPrivacy } from "./item.ts";

/** Following an installed package's imports would read most of it, so there the kinds are guessed. */
export function moduleCompletions(program: Program, module: Definition): Completion[] {
  const listed = exportListOf(program, module);
  const isCheap = module.file.origin === "project" || module.file.origin === "stdlib";
  const mayReexport = module.file.isPackage || module.isInStub;
  return [...memberNamesOf(program, module)].flatMap((name): Completion[] => {
    const symbol = moduleMember(program, module, name);
    if (!symbol) return [];
    const isIncidental = listed
      ? !listed.has(name)
      : !mayReexport && bindingsOf(program, symbol).every(({ declaration }) => isImport(declaration));
    const rank = rankByPrivacy(name, isIncidental ? Rank.Builtin : Rank.Local);
    const kind = kindOf(program, isCheap ? originOf(program, symbol) : symbol);
    return [{ label: name, kind, rank, details: (format) => detailsOf(program, symbol, format) }];
  });
}

export function submoduleCompletions(site: Site, parent: Definition | undefined): Completion[] {
  const { program, scope } = site;
  const { resolver } = program.host;
  return resolver.listModules(scope.module.file, parent?.file).map((name) => ({
    label: name,
    kind: "module",
    rank: rankByPrivacy(name, Rank.Enclosing),
    details(format) {
      const file = parent ? resolver.submodule(parent.file, name) : resolver.resolve(scope.module.file, 0, name);
      return file && detailsOf(program, program.moduleOf(file), format);
    },
  }));
}

/** The submodules that this file's `import a.b` statements make attributes of a package. */
function importedSubmodules(site: Site, module: Definition): Completion[] {
  const imported = (name: string): boolean => site.scope.text.includes(`import ${module.name}.${name}`);
  if (!module.file.isPackage || !imported("")) return [];
  return submoduleCompletions(site, module).filter(({ label }) => imported(label));
}

function classCompletions(site: Site, receiver: ast.Expression, classes: readonly Definition[]): Completion[] {
  const { program, ctx } = site;
  const type = isSuperCall(ctx, receiver)
    ? undefined
    : filterUnion(typeAt(site, receiver), ({ kind }) => kind !== "none");
  return classes.flatMap((cls, depth) =>
    [...ownMemberNames(program, cls)].flatMap((name): Completion[] => {
      if (name === "" || !ownMember(program, cls, name)) return [];
      const symbol = symbolFor(cls, name);
      const kind = kindOf(program, symbol);
      const isRemote = depth > 0 && cls.file.origin !== "project";
      const details: Completion["details"] = (format) => {
        const bound = type && accessMember(program, type, name)?.type;
        return detailsOf(program, symbol, format, bound && likely(bound));
      };
      return [{ label: name, kind, rank: rankByPrivacy(name, isRemote ? Rank.Enclosing : Rank.Local), details }];
    }),
  );
}

/** What can follow `receiver.`; for a union, what any of its members has. */
export function memberCompletions(site: Site, receiver: ast.Expression): Completion[] {
  return receiversAt(site, receiver).flatMap((source) =>
    Array.isArray(source)
      ? classCompletions(site, receiver, source)
      : [...moduleCompletions(site.program, source), ...importedSubmodules(site, source)],
  );
}
