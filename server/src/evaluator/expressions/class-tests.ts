/** What `isinstance` and `issubclass` refuse at run time, or cannot tell soundly. */

import type * as ast from "../../syntax/ast.ts";
import { isSameType } from "../../types/equality.ts";
import { eraseVariables } from "../../types/substitution.ts";
import { Contains, type Instance, type Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import type { CallArgument } from "../calls/model.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classFactsOf } from "../classes/facts.ts";
import { defaultInstance, genericInstance } from "../classes/type-parameters.ts";
import { type Context, report, silent } from "../context.ts";
import { quote } from "../display.ts";
import { findMember } from "../members/lookup.ts";
import { Trait } from "../members/model.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { protocolMembersOf } from "../relations/protocols.ts";
import { infer } from "./infer.ts";

function checkClassTest(ctx: Context, test: "isinstance" | "issubclass", subject: Type, node: ast.Expression): void {
  if (node.kind === "Tuple") {
    for (const element of node.elements) checkClassTest(ctx, test, subject, element);
    return;
  }
  const fault = faultOfTestedClass(ctx.program, test, subject, infer(silent(ctx), node));
  if (fault) report(ctx, "invalid-class-test", node, `"${test}" cannot test for this: ${fault}`);
}

export function faultOfTestedClass(program: Program, test: string, subject: Type, value: Type): string | undefined {
  if (value.kind === "tuple" || value.kind === "union") {
    const parts = value.kind === "tuple" ? value.elements : value.members;
    return parts.map((part) => faultOfTestedClass(program, test, subject, part)).find((fault) => fault);
  }
  if (value.kind === "class" && value.form !== "declared") {
    return faultOf(program, test, subject, value.instance, value.form === "bare");
  }
  if (value.kind !== "form") return undefined;
  if (value.runtime?.cls.name === "TypeAliasType") return 'an alias made by "type" is not a class';
  return membersOf(value.denoted)
    .map((type) => faultOf(program, test, subject, type, hasOnlyDefaults(program, type)))
    .find((fault) => fault);
}

function faultOf(program: Program, test: string, subject: Type, type: Type, isBare: boolean): string | undefined {
  if (type.kind === "any") return type.isUnknown ? undefined : '"Any" is not a class';
  if (type.kind === "literal") return "a literal type is not a class";
  const hasArguments = !isBare && type.depth > 0 && !(type.contains & Contains.Unknown) && type.kind !== "class";
  if (hasArguments) return `${quote(program, type)} has type arguments, which do not exist at run time`;
  if (type.kind !== "instance") return undefined;
  const { isTypedDict, isNewType, isProtocol } = classDetailsOf(program, type.cls);
  if (isTypedDict || isNewType)
    return `"${type.cls.name}" is a ${isTypedDict ? "TypedDict" : "NewType"}, which is not a class at run time`;
  return isProtocol && type.cls.file.origin !== "stdlib" ? protocolFault(program, test, subject, type) : undefined;
}

function protocolFault(program: Program, test: string, subject: Type, { cls }: Instance): string | undefined {
  if (!classFactsOf(program, cls).isRuntimeCheckable)
    return `protocol "${cls.name}" is not marked "@runtime_checkable"`;
  const names = protocolMembersOf(program, cls);
  const isMethod = (name: string): boolean =>
    ((findMember(program, cls, name)?.traits ?? Trait.None) & Trait.Method) !== 0;
  if (test === "issubclass" && !names.every(isMethod)) return `protocol "${cls.name}" has members that are not methods`;
  const protocol = eraseVariables(genericInstance(program, cls));
  const overlapping = membersOf(subject)
    .map((member) => (test === "issubclass" && member.kind === "class" ? member.instance : member))
    .find(
      (member) =>
        member.kind === "instance" &&
        names.every((name) => findMember(program, member.cls, name)) &&
        !isAssignable(program, member, protocol),
    );
  if (!overlapping) return undefined;
  return `${quote(program, overlapping)} has the members of "${cls.name}" with other types, so the test would pass wrongly`;
}

/** Checks a call if it is one of `isinstance` or `issubclass`. */
export function checkClassTestCall(ctx: Context, callee: Type, args: readonly CallArgument[]): void {
  const name = callee.kind === "function" ? callee.definition?.fullName : undefined;
  if (name !== "builtins.isinstance" && name !== "builtins.issubclass") return;
  const [subject, classes] = args;
  const test = name === "builtins.isinstance" ? "isinstance" : "issubclass";
  if (subject && classes) checkClassTest(ctx, test, subject.type, classes.at as ast.Expression);
}

/** Inside a union, a generic class that was written bare has its default type arguments. */
function hasOnlyDefaults(program: Program, type: Type): boolean {
  return type.kind === "instance" && isSameType(type, defaultInstance(program, type.cls));
}
