/** All that a value whose type is inferred may be. The cheap possibilities come first, and most uses need no more. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { instance, NEVER, NONE, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { mapParts, partsOf } from "../../types/transform.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { signaturesOf } from "../calls/callables.ts";
import { asAncestor, derivesFrom, isSubclass } from "../classes/hierarchy.ts";
import { typedDictOf } from "../classes/typed-dicts.ts";
import { type Context, contextFor, flowContext } from "../context.ts";
import { isFillingMethod } from "../flow/fills.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { isObject } from "../known-types.ts";
import { accessMember } from "../members/access.ts";
import { Trait } from "../members/model.ts";
import { localScopeOf } from "../names/lookup.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { hasComputedAttributes } from "./computed-attributes.ts";
import { isGivenFromOutside } from "./mentions.ts";
import { assignmentAt, assignmentsReaching, expressionsBehind, operandsOf, type Written } from "./sources.ts";
import { subtypesOf } from "./subclasses.ts";

/** A value that an operation uses. */
export interface Operand {
  /** Where it is written. The target of an assignment stands for the value that it is given. */
  readonly node: ast.Expression | undefined;
  readonly type: Type;
  /** The type that the operation asks for, if there is just one. */
  readonly wanted?: Type | undefined;
  /** The operation looks up or stores its items. */
  readonly isContainer?: boolean | undefined;
  /** It follows `*` or `**`, and `type` is that of all its items together. Each may be meant for another parameter. */
  readonly isSpread?: boolean | undefined;
}

export function* possibilitiesOf(
  outer: Context,
  { node, type, wanted, isContainer, isSpread }: Operand,
): Generator<Type> {
  const { program } = outer;
  const ctx = flowContext(outer, outer.scope);
  const members = membersOf(type);
  yield* members.flatMap((member) => variantsOf(member));
  if (isSpread) yield UNKNOWN;
  if (!node) return;
  const mayBeSpecial = !isWrittenOut(ctx, node);
  if (wanted && members.some((member) => mayTurnOutAs(program, member, wanted, mayBeSpecial))) yield wanted;
  if (isContainer) yield* refilled(ctx, node, type);
  yield* new Unseen().at({ ctx, node });
  if (mayBeSpecial) for (const member of members) yield* subtypesOf(program, member);
}

/** A type with a union among its parts, such as a tuple or the result of a function, is one of several types. */
function variantsOf(type: Type): Type[] {
  if (type.kind === "overloaded") return [type, ...type.overloads.flatMap(variantsOf)];
  const choice = (type.kind === "function" ? [type.returns] : partsOf(type)).find(hasChoice);
  if (!choice) return [type];
  const options = choice.kind === "union" ? choice.members : variantsOf(choice).slice(1);
  const variant = (option: Type): Type => {
    if (type.kind === "function") return withSignature(type, { returns: option });
    return mapParts(type, (part) => (part === choice ? option : loosened(part)));
  };
  return [type, ...options.map(variant)];
}

function hasChoice(type: Type): boolean {
  return (
    type.kind === "union" || (type.kind !== "function" && type.kind !== "overloaded" && partsOf(type).some(hasChoice))
  );
}

/** Trying each combination of several unions would take too long. */
function loosened(type: Type): Type {
  if (type.kind === "union") return UNKNOWN;
  return hasChoice(type) ? mapParts(type, loosened) : type;
}

/** Whether a value that inference took for a `type` may be a `wanted`: it widens literals, and knows no more of a container than its first items. */
function mayTurnOutAs(program: Program, type: Type, wanted: Type, mayBeSpecial: boolean): boolean {
  const some = (given: Type, asked: Type): boolean =>
    membersOf(given).some(
      (part) => isAssignable(program, part, asked) || mayTurnOutAs(program, part, asked, mayBeSpecial),
    );
  return membersOf(wanted).some((option) => {
    if (option.kind === "literal" || option.kind === "literal-string") return option.base === type;
    if (option.kind === "tuple")
      return type.kind === "tuple" && type.elements.some(({ kind }) => kind === "repeated") && mayBeSpecial;
    if (type.kind !== "instance" || option.kind !== "instance") return false;
    if (typedDictOf(program, option)) return type.cls.fullName === "builtins.dict";
    if (type.cls !== option.cls && isSubclass(program, option.cls, type.cls))
      return mayBeSpecial && type.cls.module.name !== "builtins";
    const seen = asAncestor(program, type, option.cls);
    return (
      seen !== undefined && seen.args.length > 0 && seen.args.every((arg, i) => some(arg, option.args[i] ?? UNKNOWN))
    );
  });
}

/** Whether the value is made in this body by naming its class, and so is of no subclass. */
function isWrittenOut(ctx: Context, node: ast.Expression, depth = 0): boolean {
  if (node.kind === "Call") {
    const callee = ctx.program.code.infer(ctx, node.callee);
    return callee.kind === "class" && callee.form !== "declared" && !isObject(callee.instance);
  }
  if (node.kind !== "Name" || depth > 0) return false;
  const { declarations } = assignmentsReaching(ctx, node);
  return (
    declarations.length > 0 &&
    declarations.every(
      ({ source, scope }) => source.kind === "value" && isWrittenOut(flowContext(ctx, scope), source.value, depth + 1),
    )
  );
}

const MUTABLE_CONTAINERS = ["typing.MutableSequence", "typing.MutableMapping", "typing.MutableSet"];

/** The containers among `type` with Unknown items, if code may put others into them than they started with. */
function refilled(ctx: Context, node: ast.Expression, type: Type): Type[] {
  const containers = membersOf(type).flatMap((member) => {
    if (member.kind !== "instance" || member.args.length === 0) return [];
    const isMutable = MUTABLE_CONTAINERS.some((name) => derivesFrom(ctx.program, member.cls, name));
    return isMutable
      ? [
          instance(
            member.cls,
            member.args.map(() => UNKNOWN),
          ),
        ]
      : [];
  });
  return containers.length > 0 && mayBeFilled(ctx, node) ? containers : [];
}

function mayBeFilled(ctx: Context, node: ast.Expression): boolean {
  const { program, unit } = ctx;
  if (node.kind === "Subscript") return mayBeFilled(ctx, node.value);
  if (node.kind === "Attribute") {
    return membersOf(program.code.infer(ctx, node.value)).some((receiver) => {
      const member = accessMember(program, receiver, node.name.text)?.member;
      return member !== undefined && !(member.traits & Trait.Annotated) && !member.owner.isInStub;
    });
  }
  if (node.kind !== "Name") return node.kind === "Call" && !isWrittenOut(ctx, node);
  if (!localScopeOf(ctx, node.id)) return true;
  if (unit.scope.symbols.get(node.id)?.some(({ annotation }) => annotation)) return false;
  let isFilled = false;
  const visit = (each: ast.Node): void => {
    const isItemTarget = each.kind === "Subscript" && unit.declarations.has(each);
    if (isItemTarget || (each.kind === "Attribute" && isFillingMethod(each.name.text)))
      isFilled ||= rootOf(each.value) === node.id;
    if (!isFilled) forEachChild(each, visit);
  };
  visit(unit.scope.node);
  return isFilled;
}

function rootOf(node: ast.Expression): string | undefined {
  if (node.kind === "Subscript") return rootOf(node.value);
  return node.kind === "Name" ? node.id : undefined;
}

/** Finds the possibilities that a type leaves out, since inference reads only the class or the container at hand. */
class Unseen {
  private readonly visited = new Set<ast.Node>();

  *at({ ctx, node }: Written): Generator<Type> {
    if (this.visited.has(node)) return;
    this.visited.add(node);
    const assignment = assignmentAt(ctx, node);
    const declarations = assignment ? [assignment] : assignmentsReaching(ctx, node).declarations;
    for (const declaration of declarations) {
      for (const behind of expressionsBehind(ctx, declaration))
        yield* declaration.source.kind === "value" ? this.at(behind) : this.inside(behind);
    }
    if (assignment) return;
    if (node.kind === "Attribute") yield* this.ofAttribute(ctx, node);
    else if (node.kind === "Call") yield* this.ofCall(ctx, node);
    else {
      const isChoice = node.kind === "Conditional" || node.kind === "Logical" || node.kind === "Walrus";
      for (const operand of operandsOf(ctx, node)) yield* isChoice ? this.at(operand) : this.inside(operand);
    }
  }

  /** What is taken out of a value, or computed from it, is Unknown if the value may be something else. */
  private *inside(whole: Written): Generator<Type> {
    const { ctx, node } = whole;
    const isOpen = refilled(ctx, node, ctx.program.code.infer(ctx, node)).length > 0 || !this.at(whole).next().done;
    if (isOpen) yield UNKNOWN;
  }

  private *ofAttribute(ctx: Context, node: ast.Attribute): Generator<Type> {
    const { program } = ctx;
    const name = node.name.text;
    const receiver = program.code.infer(ctx, node.value);
    const own = membersOf(receiver).flatMap((part) => accessMember(program, part, name) ?? []);
    const read = (other: Type): readonly Type[] => membersOf(accessMember(program, other, name)?.type ?? NEVER);
    yield* refilled(ctx, node.value, receiver).flatMap(read);
    const isPlaceholder = own.some(({ type, member }) => type === NONE && member && !(member.traits & Trait.Declared));
    const isFilledIn = (part: Type): boolean =>
      hasComputedAttributes(program, part) || isGivenFromOutside(program, part, name);
    if (isPlaceholder && membersOf(receiver).some(isFilledIn)) yield UNKNOWN;
    for (const other of this.at({ ctx, node: node.value })) yield* read(other);
    if (isWrittenOut(ctx, node.value)) return;
    const members = new Set(own.map(({ member }) => member?.owner));
    for (const part of membersOf(receiver)) {
      for (const subtype of subtypesOf(program, part)) {
        const owner = accessMember(program, subtype, name)?.member?.owner;
        if (!owner || members.has(owner)) continue;
        members.add(owner);
        yield* read(subtype);
      }
    }
  }

  private *ofCall(ctx: Context, node: ast.Call): Generator<Type> {
    for (const callee of this.at({ ctx, node: node.callee })) {
      const [signature, ...others] = signaturesOf(callee);
      const isPlain = signature && others.length === 0 && signature.typeParameters.length === 0;
      yield* isPlain ? membersOf(returnTypeOf(ctx.program, signature)) : [UNKNOWN];
    }
    const { returns } = signaturesOf(ctx.program.code.infer(ctx, node.callee))[0] ?? {};
    if (returns?.kind === "inferred-return" && handsOnOwnCall(ctx.program, returns.definition)) yield UNKNOWN;
  }
}

/** Whether a method returns what another of its class gives, which a subclass may override. */
const handsOnOwnCall: (program: Program, fn: Definition) => boolean = defineQuery<Program, Definition, boolean>(
  { name: "hands-on-own-call", seed: false },
  (program, fn) => {
    const ctx = contextFor(program, fn);
    const isOwnCall = (node: ast.Expression | undefined): node is ast.Call =>
      node?.kind === "Call" && node.callee.kind === "Attribute" && rootOf(node.callee.value) === "self";
    return ctx.unit.returns.some(({ value: node }) => isOwnCall(node) && !new Unseen().at({ ctx, node }).next().done);
  },
);
