import { classDetailsOf, isObject } from "../../evaluator/surface/classes.ts";
import type { Context, Program } from "../../evaluator/surface/context.ts";
import { isSuperCall } from "../../evaluator/surface/expressions.ts";
import { hasReceiver } from "../../evaluator/surface/functions.ts";
import { accessMember, ownMember, ownMemberNames } from "../../evaluator/surface/members.ts";
import {
  enclosingClass,
  exportListOf,
  memberNamesOf,
  ownSymbol,
  receiverNameOf,
  symbolFor,
  unitOf,
} from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion } from "../../types/union.ts";
import { likely, type Site, typeAt } from "../context/site.ts";
import { bindingsOf, isImport, originOf } from "../names/entity.ts";
import { isDeprecated, kindOf } from "../names/kinds.ts";
import { globalOf, receiversAt } from "../names/resolve.ts";
import { type Completion, detailsOf, Rank, rankByPrivacy } from "./item.ts";
import { NOTHING_SUITS, type Suits } from "./wanted.ts";

/** Which names to offer, and which of them to put first. */
export interface Wishes {
  matches(name: string): boolean;
  readonly suits: Suits;
}

const ANY_NAME: Wishes = { matches: () => true, suits: NOTHING_SUITS };

/** Following an installed package's imports would read most of it, so there the kinds are guessed. */
export function moduleCompletions(
  program: Program,
  module: Definition,
  { matches, suits } = ANY_NAME,
  names: Iterable<string> = memberNamesOf(program, module),
): Completion[] {
  const listed = exportListOf(program, module);
  const isCheap = module.file.origin === "project" || module.file.origin === "stdlib";
  const mayReexport = module.file.isPackage || module.isInStub;
  return [...names].flatMap((name): Completion[] => {
    const symbol = matches(name) ? globalOf(program, module, name) : undefined;
    if (!symbol) return [];
    const isIncidental = listed
      ? !listed.has(name)
      : !mayReexport && bindingsOf(program, symbol).every(({ declaration }) => isImport(declaration));
    const origin = isCheap ? originOf(program, symbol) : symbol;
    const kind = kindOf(program, origin);
    const nearness = isIncidental ? Rank.Builtin : Rank.Local;
    const rank = isCheap && suits(origin, kind) ? Rank.Expected : nearness;
    const details: Completion["details"] = (format) => detailsOf(program, symbol, format);
    return [
      { label: name, kind, rank: rankByPrivacy(name, rank), isDeprecated: isDeprecated(program, origin), details },
    ];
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

/** Those that this file imports, or that the package loads when they are first asked for. */
function availableSubmodules(site: Site, module: Definition): Completion[] {
  const { program, scope } = site;
  const isImported = (name: string): boolean => scope.text.includes(`import ${module.name}.${name}`);
  const { resolver } = program.host;
  const source = resolver.sourceOf(module.file);
  if (!module.file.isPackage) return [];
  const isLazy = ownSymbol(program, source ? program.moduleOf(source) : module, "__getattr__") !== undefined;
  const { implicitSubmodules } = unitOf(program, module);
  if (!isLazy && implicitSubmodules.size === 0 && !isImported("")) return [];
  const listed = exportListOf(program, module);
  const available = submoduleCompletions(site, module).filter(
    ({ label }) =>
      isImported(label) ||
      implicitSubmodules.has(label) ||
      (isLazy && (listed?.has(label) ?? !/^(?:_|tests?$|conftest$)/.test(label))),
  );
  return available.map((item) => ({ ...item, rank: rankByPrivacy(item.label, Rank.Local) }));
}

/** Code for another platform sees that platform's names, and so does any code in a module that has no others. */
function attributesOfModule(site: Site, module: Definition, wishes: Wishes): Completion[] {
  const { program } = site;
  const names = memberNamesOf(program, module);
  if (site.isRuledOut || names.size === 0) {
    for (const [name, declarations] of unitOf(program, module).scope.symbols)
      if (declarations.every((each) => each.isDead && !isImport(each))) names.add(name);
  }
  return [...moduleCompletions(program, module, wishes, names), ...availableSubmodules(site, module)];
}

/** `type` is that of the receiver, to which the members are shown bound. */
export function classCompletions(
  program: Program,
  classes: readonly Definition[],
  type: Type | undefined,
  { matches, suits }: Wishes,
): Completion[] {
  const items = new Map<string, Completion>();
  for (const [depth, cls] of classes.entries()) {
    for (const name of ownMemberNames(program, cls)) {
      if (name === "" || items.has(name) || !matches(name) || !ownMember(program, cls, name)) continue;
      const symbol = symbolFor(cls, name);
      const kind = kindOf(program, symbol);
      const nearness = depth > 0 && cls.file.origin !== "project" ? Rank.Enclosing : Rank.Local;
      const rank = rankByPrivacy(name, suits(symbol, kind) ? Rank.Expected : nearness);
      const details: Completion["details"] = (format) => {
        const bound = type && accessMember(program, type, name)?.type;
        return detailsOf(program, symbol, format, bound && likely(bound));
      };
      items.set(name, {
        label: name,
        kind,
        rank,
        owner: cls.name,
        isDeprecated: kind !== "field" && isDeprecated(program, symbol),
        details,
      });
    }
  }
  return [...items.values()];
}

/** In a method, its class's members with the `self.` that is easy to forget. */
export function ownMemberCompletions({ program, owner }: Context, wishes: Wishes): Completion[] {
  const receiver = owner.kind === "function" ? receiverNameOf(program, owner) : undefined;
  const cls = enclosingClass(owner);
  if (!receiver || !cls || (owner.parent === cls && !hasReceiver(program, owner))) return [];
  const classes = classDetailsOf(program, cls).mro.flatMap((base) => (isObject(base) ? [] : base.cls));
  return classCompletions(program, classes, undefined, wishes).map((item) => ({
    ...item,
    label: `${receiver}.${item.label}`,
    matchedBy: item.label,
    rank: Math.max(item.rank, Rank.Private),
  }));
}

/** What can follow `receiver.`; for a union, what any of its members has. */
export function memberCompletions(site: Site, receiver: ast.Expression, wishes: Wishes): Completion[] {
  const type = isSuperCall(site.ctx, receiver)
    ? undefined
    : filterUnion(typeAt(site, receiver), ({ kind }) => kind !== "none");
  return receiversAt(site, receiver).flatMap((source) =>
    Array.isArray(source)
      ? classCompletions(site.program, source, type, wishes)
      : attributesOfModule(site, source, wishes),
  );
}
