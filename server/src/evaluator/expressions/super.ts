import type * as ast from "../../syntax/ast.ts";
import { ANY, classObject, selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { someMember } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classBehind, isSubclass, nominalOf } from "../classes/hierarchy.ts";
import { intersect } from "../classes/intersections.ts";
import { genericInstance } from "../classes/type-parameters.ts";
import { type Context, report } from "../context.ts";
import { classOfMethod } from "../definitions.ts";
import { quote } from "../display.ts";
import { functionFactsOf } from "../functions/facts.ts";
import { headerOf } from "../functions/signature.ts";
import { readMember } from "../members/access.ts";
import { readClassMember } from "../members/class-access.ts";
import { findInherited, findMemberIn } from "../members/lookup.ts";
import type { Access } from "../members/model.ts";
import { fullNameOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { infer } from "./infer.ts";

export function isSuperCall(ctx: Context, node: ast.Expression): node is ast.Call {
  return (
    node.kind === "Call" &&
    node.callee.kind === "Name" &&
    node.callee.id === "super" &&
    fullNameOf(ctx, node.callee) === "builtins.super"
  );
}

interface SuperTarget {
  /** The look-up starts after this class. */
  readonly cls: Definition;
  readonly receiver: Type;
}

export function superTargetOf(ctx: Context, call: ast.Call): SuperTarget | undefined {
  const { program } = ctx;
  if (call.args.length > 0) return explicitTarget(ctx, call);
  let method: Definition | undefined = ctx.owner;
  while (method?.kind === "function" && !classOfMethod(method)) method = method.parent;
  const cls = method?.kind === "function" ? classOfMethod(method) : undefined;
  if (!method || !cls) {
    if (!ctx.scope.lambda) report(ctx, "invalid-super", call, '"super()" without arguments works only inside a method');
    return undefined;
  }
  const { binding } = functionFactsOf(program, method);
  if (binding === "static" && method.name !== "__new__")
    report(ctx, "invalid-super", call, '"super()" without arguments does not work in a static method');
  const declared = headerOf(program, method).parameters[0]?.type;
  const own = binding === "function" ? selfType(cls) : classObject(selfType(cls));
  if (!declared) return { cls, receiver: own };
  return {
    cls,
    receiver: canStandForSelf(program, declared, cls) ? declared : (withinClass(program, declared, cls) ?? own),
  };
}

/** For `self: T`, where the bound of `T` does not say that it is of the class. */
function withinClass(program: Program, declared: Type, cls: Definition): Type | undefined {
  const variable = declared.kind === "class" ? declared.instance : declared;
  if (variable.kind !== "variable") return undefined;
  const both = intersect(program, [variable, genericInstance(program, cls)]);
  return declared.kind === "class" ? classObject(both) : both;
}

/** `self` may be annotated with a subclass or, in a mixin, with the protocol that its host class meets. */
function canStandForSelf(program: Program, declared: Type, cls: Definition): boolean {
  const nominal = declared.kind === "class" ? classBehind(program, declared) : nominalOf(program, declared);
  if (!nominal) return false;
  return isSubclass(program, nominal.cls, cls) || classDetailsOf(program, nominal.cls).isProtocol;
}

function explicitTarget(ctx: Context, call: ast.Call): SuperTarget | undefined {
  const { program } = ctx;
  const [first = UNKNOWN, second] = call.args.map((argument) => infer(ctx, argument.value));
  if (call.args.some(({ star }) => star !== "")) return undefined;
  if (call.args.length > 2) report(ctx, "invalid-super", call, '"super" takes at most 2 arguments');
  else if (!isAssignable(program, first, classObject(ANY))) {
    report(
      ctx,
      "invalid-super",
      call,
      `The first argument of "super" must be a class, but got ${quote(program, first)}`,
    );
  }
  const start = first.kind === "class" && first.form !== "declared" ? classBehind(program, first) : undefined;
  if (!start || !second) return undefined;
  const expected = eraseVariables(genericInstance(program, start.cls));
  const isRelated = (member: Type): boolean =>
    isAssignable(
      program,
      member.kind === "class" && !classDetailsOf(program, start.cls).isMetaclass ? member.instance : member,
      expected,
    );
  if (!someMember(second, isRelated) && second.kind !== "class" && second.kind !== "never") {
    report(
      ctx,
      "invalid-super",
      call,
      `The second argument of "super" must be an instance of "${start.cls.name}", but got ${quote(program, second)}`,
    );
    return undefined;
  }
  return { cls: start.cls, receiver: second.kind === "any" ? selfType(start.cls) : second };
}

/** `super().name` */
export function accessThroughSuper(ctx: Context, call: ast.Call, name: string): Access | undefined {
  const { program } = ctx;
  const target = superTargetOf(ctx, call);
  if (!target) return { type: UNKNOWN };
  const { cls, receiver } = target;
  const isOnClass = receiver.kind === "class" && !isInstanceOfMetaclass(program, receiver, cls);
  const nominal = isOnClass ? classBehind(program, receiver) : nominalOf(program, receiver);
  if (!nominal) return { type: UNKNOWN };
  const details = classDetailsOf(program, nominal.cls);
  const { hasUnknownBase } = details;
  const position = nominal.cls === cls ? 0 : details.mro.findIndex((base) => base.cls === cls);
  const member =
    position === 0 ? findInherited(program, cls, name) : findMemberIn(program, details.mro.slice(position + 1), name);
  if ((hasUnknownBase || position < 0) && (!member || member.owner.fullName === "builtins.object"))
    return { type: UNKNOWN };
  if (!member) return undefined;
  if (isOnClass) return readClassMember(program, member, nominal, receiver);
  return name === "__new__"
    ? readClassMember(program, member, nominal, classObject(receiver))
    : readMember(program, member, nominal, receiver);
}

/** In a method of a metaclass, `self` is a class and yet plays the part of the instance. */
function isInstanceOfMetaclass(program: Program, receiver: ClassObject, cls: Definition): boolean {
  if (!classDetailsOf(program, cls).isMetaclass) return false;
  return !isSubclass(program, classBehind(program, receiver)?.cls ?? cls.module, cls);
}
