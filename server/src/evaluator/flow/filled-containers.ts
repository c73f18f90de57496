/** A container that starts empty has the type of what is put into it. */

import type { Declaration } from "../../binder/model.ts";
import type * as ast from "../../syntax/ast.ts";
import { instance, NEVER, tuple, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { withGuess } from "../../types/guesses.ts";
import { Contains, type Instance, type Type } from "../../types/type.ts";
import { mapUnion, membersOf, someMember, union } from "../../types/union.ts";
import { widenAllLiterals } from "../../types/widening.ts";
import { derivesFrom } from "../classes/hierarchy.ts";
import { type Context, contextFor, flowContext } from "../context.ts";
import { bodyTextOf, childrenOf, declarationOf, enclosingClass, receiverNameOf } from "../definitions.ts";
import { commonType, expectationsFor } from "../expressions/containers.ts";
import { infer } from "../expressions/infer.ts";
import { iterate, mappingItems } from "../expressions/iteration.ts";
import { boundedType, defineInference } from "../inference.ts";
import { accessMember } from "../members/access.ts";
import { attributeAssignments } from "../members/instance-attributes.ts";
import { moduleMember } from "../names/imports.ts";
import { localScopeOf, lookupOuter } from "../names/lookup.ts";
import { declarationsOf, outerWritesOf, symbolFor } from "../names/symbols.ts";
import type { Program } from "../program.ts";
import { assignmentsReaching, type Written } from "../provenance/sources.ts";
import { isAssignable } from "../relations/assignable.ts";
import { type Fill, fillsIn, looksEmpty } from "./fills.ts";

interface PlacedFill {
  readonly ctx: Context;
  readonly fill: Fill;
}

/** What goes into a container if it is a mapping (keys, values) and if it is none (items); then the same one level in. */
type Columns = readonly Type[];

const COLUMNS_PER_LEVEL = 3;

/** `made`, the value of a declaration that nothing is expected of, with the items that it will get. */
export function withFilledItems(ctx: Context, declaration: Declaration, made: Type): Type {
  // Installed code is not worth reading this closely.
  if (!isBare(made) || !looksEmpty(declaration) || ctx.owner.file.origin !== "project") return made;
  const type = filled(ctx.program, made, columnsFor(ctx, declaration, []));
  return ctx.program.host.options.inferContainers ? type : withGuess(made, type);
}

/**
 * A container that started empty was never declared, so it is whatever is expected of it, if all that goes in fits.
 * That makes a list of `Dog` a `list[Animal]`.
 */
export function refilledAs(ctx: Context, node: ast.Name | ast.Attribute, type: Type, expected: Type | undefined): Type {
  if (!expected || !someMember(type, isStandard) || !startsEmpty(ctx, node)) return type;
  return mapUnion(type, (member) =>
    isStandard(member) && !isAssignable(ctx.program, member, expected)
      ? asExpected(ctx, node, member, expected)
      : member,
  );
}

function asExpected(ctx: Context, node: ast.Name | ast.Attribute, type: Instance, expected: Type): Type {
  const { program } = ctx;
  const locals =
    node.kind === "Name" && ctx.owner.kind === "function" ? assignmentsReaching(ctx, node).declarations : [];
  const fits = (args: readonly Type[]): boolean => {
    const isOf = (given: readonly Type[]): boolean =>
      given.every((each, i) => isAssignable(program, each, args[i] ?? UNKNOWN));
    if (isOf(type.args)) return true;
    // A literal or a display may be more than the type that it has by itself.
    const wanted = isMapping(program, type) ? args : [UNKNOWN, ...args];
    return (
      locals.length > 0 &&
      locals.every((each) => looksEmpty(each) && isOf(argumentsIn(program, type, columnsFor(ctx, each, wanted))))
    );
  };
  const args = expectationsFor(program, type.cls, expected).find(fits);
  return args
    ? instance(
        type.cls,
        args.map((arg, i) => (arg === UNKNOWN ? (type.args[i] ?? arg) : arg)),
      )
    : type;
}

/** Whether some assignment gives a name or an attribute an empty container, with no annotation. */
export function startsEmpty(ctx: Context, node: ast.Expression): boolean {
  const { program } = ctx;
  const holds = (symbol: Definition | undefined): boolean => {
    if (symbol?.kind !== "symbol" || symbol.file.origin !== "project") return false;
    const owner = symbol.parent as Definition;
    const others =
      owner.kind === "class"
        ? attributeAssignments(program, owner, symbol.name)
        : outerWritesOf(program, owner).get(symbol.name);
    return isEmptyAndUndeclared([
      ...declarationsOf(program, symbol),
      ...(others ?? []).map((each) => declarationOf(program, each)),
    ]);
  };
  if (node.kind === "Name") {
    const local = localScopeOf(ctx, node.id)?.symbols.get(node.id);
    return local ? isEmptyAndUndeclared(local) : holds(lookupOuter(ctx, node.id));
  }
  if (node.kind !== "Attribute") return false;
  return membersOf(infer(flowContext(ctx, ctx.scope), node.value)).some((receiver) => {
    if (receiver.kind === "module") return holds(moduleMember(program, receiver.module, node.name.text));
    const member = accessMember(program, receiver, node.name.text)?.member;
    return member !== undefined && !member.type && holds(symbolFor(member.owner, member.name));
  });
}

function isEmptyAndUndeclared(declarations: readonly Declaration[]): boolean {
  const isDeclared = ({ annotation, source }: Declaration): boolean =>
    annotation !== undefined || (source.kind === "parameter" && source.node.annotation !== undefined);
  return declarations.some(looksEmpty) && !declarations.some(isDeclared);
}

/** The expressions that give a declaration's container its contents. */
export function contentsBehind(ctx: Context, declaration: Declaration): Written[] {
  if (!looksEmpty(declaration)) return [];
  const symbol = symbolHolding(ctx, declaration);
  return [...localFills(ctx, declaration), ...(symbol ? sharedFills(ctx.program, symbol) : [])].flatMap(
    ({ ctx, fill }) => [fill.key, fill.item, fill.contents].flatMap((node) => (node ? { ctx, node } : [])),
  );
}

function isStandard(type: Type): type is Instance {
  return (
    type.kind === "instance" &&
    type.args.length > 0 &&
    (type.cls.module.name === "builtins" || type.cls.module.name === "collections")
  );
}

function isBare(type: Type): type is Instance {
  return isStandard(type) && type.args[0] === UNKNOWN;
}

function isMapping(program: Program, { cls }: Instance): boolean {
  return derivesFrom(program, cls, "builtins.dict");
}

/** A `Counter` has only keys. */
function argumentsIn(program: Program, made: Instance, columns: Columns): Columns {
  return isMapping(program, made) ? columns.slice(0, made.args.length) : columns.slice(2, 3);
}

function filled(program: Program, made: Instance, columns: Columns): Instance {
  const inner = columns.slice(COLUMNS_PER_LEVEL);
  const args = argumentsIn(program, made, columns).map((put, i) => {
    const given = made.args[i] ?? UNKNOWN;
    const all = given === UNKNOWN ? put : union([given, put]);
    const holdsItems = i === made.args.length - 1 && inner.some((column) => column !== NEVER);
    const fill = (member: Type): Type => (isBare(member) ? filled(program, member, inner) : member);
    return itemType(program, holdsItems ? mapUnion(all, fill) : all);
  });
  return instance(made.cls, args);
}

/** A class and its subclasses, or one type and None, make one kind of item. Other mixtures are as in a display. */
function itemType(program: Program, put: Type): Type {
  const all = widenAllLiterals(put);
  if (all.kind !== "union") return commonType(program, [all], false);
  const present = all.members.filter(({ kind }) => kind !== "none");
  const isWidest = (member: Type): boolean =>
    !(member.contains & Contains.Unknown) &&
    present.every((other) => other.kind !== "any" && isAssignable(program, other, member));
  const widest = present.find(isWidest);
  // None most often keeps a place for a later item.
  return widest && present.length === all.members.length ? widest : commonType(program, all.members, false);
}

function columnsFor(ctx: Context, declaration: Declaration, wanted: Columns): Columns {
  const symbol = symbolHolding(ctx, declaration);
  const shared = symbol && sharedColumns(ctx.program, symbol);
  const own = columnsOf(localFills(ctx, declaration), wanted);
  if (!shared) return own;
  return own.map((column, i) => union([column, shared.kind === "tuple" ? (shared.elements[i] ?? NEVER) : shared]));
}

function columnsOf(fills: readonly PlacedFill[], wanted: Columns): Columns {
  const columns: Type[][] = Array.from({ length: 2 * COLUMNS_PER_LEVEL }, () => []);
  for (const { ctx, fill } of fills) {
    const first = COLUMNS_PER_LEVEL * fill.level;
    for (const [i, type] of putBy(ctx, fill, wanted.slice(first)).entries()) columns[first + i]?.push(type);
  }
  return columns.map((types) => union(types));
}

function putBy(ctx: Context, { key, item, contents, isOpaque }: Fill, [wantedKey, wantedItem]: Columns): Columns {
  if (contents) {
    const whole = infer(ctx, contents);
    if (whole.kind === "never") return [whole, whole, whole];
    const pairs = mappingItems(ctx.program, whole);
    return [pairs?.key ?? UNKNOWN, pairs?.value ?? UNKNOWN, iterate(ctx, whole, contents, false)];
  }
  const absent = isOpaque ? UNKNOWN : NEVER;
  const value = item ? infer(ctx, item, wantedItem) : absent;
  return [key ? infer(ctx, key, wantedKey) : absent, value, value];
}

function placed(ctx: Context, fill: Fill): PlacedFill {
  return { ctx: flowContext(ctx, fill.scope), fill };
}

/** In a function, a name that is given a new container starts afresh. */
function localFills(ctx: Context, declaration: Declaration): PlacedFill[] {
  const { program, owner, unit } = ctx;
  const { name, target } = declaration;
  if (owner.kind !== "function" || target.kind !== "Name" || !unit.scope.symbols.has(name)) return [];
  const isOnlyOne = unit.scope.symbols.get(name)?.length === 1;
  const reaches = (holder: ast.Expression, seen: Set<Declaration>): boolean =>
    assignmentsReaching(ctx, holder).declarations.some((other) => {
      if (other === declaration) return true;
      return (
        other.source.kind === "augmented" && !seen.has(other) && reaches(other.source.node.target, seen.add(other))
      );
    });
  return (fillsIn(program, owner).get(name) ?? [])
    .map((fill) => placed(ctx, fill))
    .filter(
      ({ ctx, fill: { holder } }) =>
        holder.kind === "Name" && localScopeOf(ctx, name) === unit.scope && (isOnlyOne || reaches(holder, new Set())),
    );
}

/** The symbol through which other bodies can reach what a declaration assigns. */
function symbolHolding(ctx: Context, declaration: Declaration): Definition | undefined {
  const { owner, unit } = ctx;
  const { name, ordinal } = declaration;
  if (unit.scope.symbols.get(name)?.[ordinal] === declaration)
    return owner.kind !== "function" || unit.captures.size > 0 ? symbolFor(owner, name) : undefined;
  if (unit.outerWrites.get(name)?.[ordinal] === declaration) return lookupOuter(ctx, name);
  const cls = unit.receiverAttributes.get(name)?.[ordinal] === declaration ? enclosingClass(owner) : undefined;
  return cls && symbolFor(cls, name);
}

const sharedColumns = defineInference("filled-items", (program, symbol) =>
  boundedType(tuple(columnsOf(sharedFills(program, symbol), []).map(widenAllLiterals))),
);

/** The fills of a symbol in the bodies inside its owner, and in that of a module or a class. */
function sharedFills(program: Program, symbol: Definition): PlacedFill[] {
  const { name, parent: owner } = symbol;
  if (!owner) return [];
  const bodies = [owner];
  for (const body of bodies) {
    const functions = childrenOf(program, body, "function").filter((fn) => bodyTextOf(program, fn).includes(name));
    bodies.push(...functions, ...childrenOf(program, body, "class"));
  }
  return bodies.slice(owner.kind === "function" ? 1 : 0).flatMap((body) => {
    const fills = fillsIn(program, body).get(name) ?? [];
    const ctx = fills.length > 0 ? contextFor(program, body) : undefined;
    return ctx ? fills.map((fill) => placed(ctx, fill)).filter((each) => fillsSymbol(each, symbol)) : [];
  });
}

function fillsSymbol({ ctx, fill: { holder } }: PlacedFill, symbol: Definition): boolean {
  const { program, owner, unit } = ctx;
  if (holder.kind === "Name") {
    const scope = localScopeOf(ctx, holder.id);
    return scope ? scope === unit.scope && owner === symbol.parent : lookupOuter(ctx, holder.id) === symbol;
  }
  const cls = enclosingClass(owner);
  if (cls !== symbol.parent || holder.value.kind !== "Name") return false;
  return holder.value.id === receiverNameOf(program, owner) || holder.value.id === cls?.name;
}
