/** Reading `value.name`. */

import { type FlowValue, originOf, UNSET } from "../../binder/flow-graph.ts";
import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { freeVariables } from "../../types/transform.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { filterUnion, membersOf, union } from "../../types/union.ts";
import { isMaybeUnset, UNSET_TYPE, withoutUnset } from "../../types/unset.ts";
import { reportIfWithdrawn } from "../annotations/withdrawn-spellings.ts";
import { ownAbstractNames } from "../classes/abstract.ts";
import { isSubclass } from "../classes/hierarchy.ts";
import { genericInstance } from "../classes/type-parameters.ts";
import { type Context, report } from "../context.ts";
import { declarationOf, enclosingClass } from "../definitions.ts";
import { reportIfDeprecated, reportUseOfDeprecated } from "../deprecation.ts";
import { quote } from "../display.ts";
import { flowType } from "../flow/flow-types.ts";
import { hasTrivialBody } from "../functions/facts.ts";
import { isUnannotated } from "../functions/unannotated.ts";
import { askLibraries } from "../library-dispatch.ts";
import { accessMember } from "../members/access.ts";
import { findMember } from "../members/lookup.ts";
import { type Access, type Member, Trait } from "../members/model.ts";
import { definitionOf } from "../names/meaning.ts";
import { typeOfDefinition } from "../names/symbol-types.ts";
import type { Program } from "../program.ts";
import {
  attributeInSubclasses,
  isMisspeltOwnName,
  mayFollowInSubclass,
  mayHaveAttribute,
} from "../provenance/given-attributes.ts";
import { onlyPossible } from "../provenance/verdicts.ts";
import { resultOfCoroutine } from "../relations/advice.ts";
import { isAssignable } from "../relations/assignable.ts";
import { infer } from "./infer.ts";
import { mayBeNone } from "./optional-values.ts";
import { accessThroughSuper, isSuperCall } from "./super.ts";

export function inferAttribute(ctx: Context, node: ast.Attribute, value: FlowValue): Type {
  return narrowedPart(ctx, value, (wasAssigned) => readAttribute(ctx, node, wasAssigned));
}

/** The type of an attribute or item: what `read` declares, narrowed by what the flow knows of it. */
export function narrowedPart(ctx: Context, value: FlowValue, read: (wasAssigned?: boolean) => Type): Type {
  const flow = value === UNSET ? UNSET_TYPE : flowType(ctx, value);
  if (flow === UNSET_TYPE) return read();
  if (isMaybeUnset(flow)) {
    const declared = read();
    const extra = filterUnion(
      withoutUnset(flow),
      (member) => member.kind !== "any" && !isAssignable(ctx.program, member, declared),
    );
    // What only a test left behind was true of a receiver that has since been narrowed to something else.
    return extra.kind !== "never" && mayBeAssigned(value, new Set()) ? union([declared, extra]) : declared;
  }
  if (originOf(value) !== UNSET) {
    if (ctx.sink) read(true);
    return flow;
  }
  // The receiver may have been narrowed since the test, and now declare something narrower.
  const declared = read();
  if (declared === flow || declared.kind === "any") return flow;
  if (flow.kind === "any") return declared.kind === "union" ? flow : declared;
  const fitting = filterUnion(flow, (member) => isAssignable(ctx.program, member, declared));
  if (fitting.kind !== "never" || flow.kind === "never") return fitting;
  return filterUnion(declared, (member) => isAssignable(ctx.program, member, flow));
}

function mayBeAssigned(value: FlowValue, seen: Set<FlowValue>): boolean {
  const origin = originOf(value);
  if (origin.kind !== "merge") return origin !== UNSET;
  if (seen.has(origin)) return false;
  seen.add(origin);
  return origin.edges.some((edge) => mayBeAssigned(edge.value, seen));
}

/** A missing attribute that `wasAssigned` has been reported at the assignment. */
function readAttribute(ctx: Context, node: ast.Attribute, wasAssigned = false): Type {
  const { program } = ctx;
  const name = node.name.text;
  if (isSuperCall(ctx, node.value)) {
    const access = accessThroughSuper(ctx, node.value, name);
    if (!access && name !== "" && ctx.sink) {
      const message = `No base class has an attribute "${name}"`;
      report(onlyPossible(ctx, mayFollowInSubclass(ctx, name)), "unknown-attribute", node.name, message, {
        unknownName: name,
      });
    }
    if (access && ctx.sink) checkSuperAccess(ctx, node, access);
    return access ? useAccess(ctx, node, access) : UNKNOWN;
  }
  const receiver = infer(ctx, node.value);
  if (name === "") return UNKNOWN;
  const ofField = ctx.owner.kind === "class" ? attributeOfField(ctx, node) : undefined;
  if (ofField) return ofField;
  if (receiver.kind === "never") return receiver;

  const types: Type[] = [];
  const lacking: Type[] = [];
  for (const member of membersOf(receiver)) {
    const access = accessMember(program, member, name);
    if (access && ctx.sink && member.kind === "class") checkClassAccess(ctx, node, member, access.member);
    if (access && !access.member && ctx.sink && !wasAssigned && isMisspeltOwnName(ctx, member, name))
      reportMissingAttribute(ctx, node, receiver, [member]);
    if (access) types.push(useAccess(ctx, node, access));
    else lacking.push(member);
  }
  if (lacking.length > 0 && ctx.sink && !wasAssigned)
    reportMissingAttribute(onlyPossible(ctx, mayHaveAttribute(ctx, node, receiver)), node, receiver, lacking);
  if (types.length > 0) return (receiver.kind === "class" && constantOf(ctx, node, types[0])) || union(types);
  const isOpenSelf = isSelf(receiver) && isUnannotated(program, ctx.owner);
  return isOpenSelf ? attributeInSubclasses(program, receiver, name) : UNKNOWN;
}

/** `Role.ADMIN` keeps its literal, as a module's constant does. Through `self` or `cls`, a subclass may have another. */
function constantOf(ctx: Context, node: ast.Attribute, widened: Type | undefined): Type | undefined {
  if (widened?.kind !== "instance" || widened.cls.name === "bool" || !/^[A-Z][A-Z\d_]*$/.test(node.name.text))
    return undefined;
  const variable = definitionOf(ctx, node);
  const value =
    variable?.kind === "variable" && !variable.isInStub ? typeOfDefinition(ctx.program, variable) : undefined;
  const isDeclared = value && declarationOf(ctx.program, variable as Definition).annotation !== undefined;
  return value?.kind === "literal" && value.base === widened && !isDeclared ? value : undefined;
}

function isSelf(type: Type): boolean {
  return type.kind === "class" ? isSelf(type.instance) : type.kind === "variable" && type.flavor === "self";
}

function attributeOfField(ctx: Context, { value, name }: ast.Attribute): Type | undefined {
  const { program, unit } = ctx;
  for (const { source } of (value.kind === "Name" && unit.scope.symbols.get(value.id)) || []) {
    const maker = source.kind === "value" && source.value.kind === "Call" && definitionOf(ctx, source.value.callee);
    const type =
      maker && askLibraries(program, maker, (library) => library.fieldAttribute?.(program, maker, name.text));
    if (type) return type;
  }
  return undefined;
}

function useAccess(ctx: Context, node: ast.Attribute, { type, fault, accessor }: Access): Type {
  if (ctx.sink) {
    if (fault) report(ctx, fault.rule, node.name, fault.message);
    reportIfDeprecated(ctx, node.name, accessor);
    reportUseOfDeprecated(ctx, node.name, type);
  }
  return type;
}

/** An instance variable whose type mentions the class's type parameters has no one type on the class. */
export function checkClassAccess(
  ctx: Context,
  node: ast.Attribute,
  receiver: ClassObject,
  member: Member | undefined,
): void {
  if (!member?.type || receiver.form === "declared" || !isInstanceVariable(member)) return;
  const { program } = ctx;
  const { instance } = receiver;
  if (instance.kind !== "instance" || instance.args.length === 0) return;
  const isDescriptor = member.type.kind === "instance" && findMember(program, member.type.cls, "__get__");
  if (isDescriptor || !isSubclass(program, instance.cls, member.owner)) return;
  if (freeVariables([member.type]).every((variable) => variable.flavor === "self")) return;
  const message = `"${member.name}" is a generic instance variable, so it cannot be used through the class`;
  report(ctx, "invalid-attribute-access", node.name, message);
}

function isInstanceVariable({ traits }: Member): boolean {
  return (traits & (Trait.Annotated | Trait.ClassVar | Trait.Final)) === Trait.Annotated;
}

function checkSuperAccess(ctx: Context, node: ast.Attribute, { member, type, accessor }: Access): void {
  const { program } = ctx;
  const method = accessor ?? (type.kind === "function" ? type.definition : undefined);
  if (!member || method?.kind !== "function" || method.isInStub) return;
  const { name, owner } = member;
  if (!ownAbstractNames(program, owner).includes(name) || !hasTrivialBody(program, method)) return;
  // In a mixin that stays abstract, another base may come next at run time.
  const cls = enclosingClass(ctx.owner);
  if (!cls || ownAbstractNames(program, cls).includes(name)) return;
  const message = `"${name}" of "${owner.name}" is abstract and has no implementation to call`;
  report(ctx, "abstract-class", node.name, message);
}

export function reportMissingAttribute(
  ctx: Context,
  { value, name }: ast.Attribute,
  receiver: Type,
  lacking: readonly Type[],
): void {
  const { program } = ctx;
  const culprit = lacking.find((member) => member.kind !== "none");
  const mayBeAdded = (subject: Definition | Type): boolean | undefined =>
    culprit && askLibraries(program, subject, (library) => library.mayAddAttribute?.(ctx, culprit, name.text));
  if (culprit && (mayBeAdded(ctx.owner) || mayBeAdded(culprit))) return;
  if (!culprit) {
    const message =
      receiver.kind === "none"
        ? `"None" has no attribute "${name.text}"`
        : `${mayBeNone(value)}, which has no attribute "${name.text}"`;
    report(ctx, "optional-access", name, message);
    return;
  }
  if (culprit.kind === "module" && reportIfWithdrawn(ctx, culprit.module, name)) return;
  const owner =
    culprit.kind === "module" ? `Module "${culprit.module.name}"` : quote(program, plainClassOf(program, culprit));
  const whole = receiver.kind === "union" ? `\nIt is part of the type ${quote(program, receiver)}` : "";
  const awaited = resultOfCoroutine(culprit);
  const advice = awaited && accessMember(program, awaited, name.text) ? '\nIs an "await" missing?' : "";
  report(ctx, "unknown-attribute", name, `${owner} has no attribute "${name.text}"${whole}${advice}`, {
    unknownName: name.text,
  });
}

/** A reader thinks of `self` and of a literal as instances of their class. */
function plainClassOf(program: Program, type: Type): Type {
  if (type.kind === "literal" || type.kind === "literal-string") return type.base;
  return type.kind === "variable" && type.flavor === "self" ? genericInstance(program, type.definition) : type;
}
