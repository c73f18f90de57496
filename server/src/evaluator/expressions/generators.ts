/** `await`, `yield` and `yield from`. */

import type * as ast from "../../syntax/ast.ts";
import { ANY, guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion, membersOf, union } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { asAncestor, nominalOf } from "../classes/hierarchy.ts";
import { type Context, report } from "../context.ts";
import { functionNodeOf } from "../definitions.ts";
import { quote } from "../display.ts";
import { headerOf } from "../functions/signature.ts";
import { known, knownClass } from "../known-types.ts";
import type { Program } from "../program.ts";
import { checkUse } from "../provenance/verdicts.ts";
import { mismatchOf } from "./assignment.ts";
import { argumentsFor } from "./containers.ts";
import { applyConstraints, infer } from "./infer.ts";
import { iterate, resultOfSpecial } from "./iteration.ts";
import { ruleForMember } from "./optional-values.ts";

function generatorArguments(program: Program, type: Type): readonly Type[] | undefined {
  const nominal = nominalOf(program, type);
  return nominal && asAncestor(program, nominal, knownClass(program, "typing.Generator"))?.args;
}

/** `undefined` if some member of `type` cannot be awaited. */
export function awaitedType(program: Program, type: Type): Type | undefined {
  if (type.kind === "never") return type;
  const results = membersOf(type).map((member) => {
    const waiter = resultOfSpecial(program, member, "__await__");
    return waiter && returnedBy(program, waiter);
  });
  return results.every((result) => result !== undefined) ? unfold(program, union(results)) : undefined;
}

function returnedBy(program: Program, generator: Type): Type {
  if (generator.kind !== "any") return generatorArguments(program, generator)?.[2] ?? UNKNOWN;
  return generator.guess ? guessed(returnedBy(program, generator.guess)) : generator;
}

export function inferAwait(ctx: Context, node: ast.Await, expected: Type | undefined): Type {
  const { program } = ctx;
  const type = infer(ctx, node.value, expected && known(program, "typing.Awaitable", expected));
  return checkUse(ctx, [{ node: node.value, type }], (inner, [awaited]) => checkAwaited(inner, node, awaited));
}

function checkAwaited(ctx: Context, node: ast.Await, type: Type): Type {
  const { program } = ctx;
  return mapUnion(type, (member) => {
    const result = awaitedType(program, member);
    if (!result && ctx.sink)
      report(
        ctx,
        ruleForMember(member, type, "not-awaitable"),
        node.value,
        `${quote(program, member)} cannot be awaited`,
      );
    return result ?? UNKNOWN;
  });
}

export interface GeneratorTypes {
  readonly yields: Type;
  readonly receives: Type;
  readonly returns: Type;
}

/** What a generator's return annotation says of it, or `undefined` if no generator can have that type. */
export function generatorTypesOf(program: Program, declared: Type, isAsync: boolean): GeneratorTypes | undefined {
  const cls = knownClass(program, isAsync ? "typing.AsyncGenerator" : "typing.Generator");
  const options = membersOf(declared).flatMap((member): GeneratorTypes[] => {
    const args = argumentsAsGenerator(program, member, cls);
    if (!args) return [];
    const [yields = UNKNOWN, receives = UNKNOWN, returns = UNKNOWN] = args;
    // Nobody can send to an `Iterator[T]`, or see what it returns.
    const isIterator = member.kind === "instance" && member.args.length === 1;
    if (isIterator) return [{ yields, receives: NONE, returns: isAsync ? NONE : ANY }];
    return [{ yields, receives, returns: isAsync ? NONE : returns }];
  });
  const all = (part: keyof GeneratorTypes): Type => unfold(program, union(options.map((option) => option[part])));
  return options.length > 0 ? { yields: all("yields"), receives: all("receives"), returns: all("returns") } : undefined;
}

function argumentsAsGenerator(program: Program, declared: Type, generator: Definition): readonly Type[] | undefined {
  if (declared.kind === "any") return [];
  if (declared.kind !== "instance") return undefined;
  const isRuntimeClass = declared.cls.name.endsWith("GeneratorType") || declared.cls.name === "AwaitableGenerator";
  return isRuntimeClass ? declared.args : argumentsFor(program, declared, generator);
}

function declaredGenerator(ctx: Context): GeneratorTypes | undefined {
  const { program, owner } = ctx;
  const declared = owner.kind === "function" && !ctx.scope.lambda ? headerOf(program, owner).returns : undefined;
  return declared && generatorTypesOf(program, applyConstraints(ctx, declared), functionNodeOf(program, owner).isAsync);
}

function checkYielded(ctx: Context, type: Type, declared: GeneratorTypes | undefined, at: ast.Expression): void {
  const mismatch = ctx.sink && declared && mismatchOf(ctx, type, declared.yields, at);
  if (!mismatch) return;
  const message = `"${ctx.owner.name}" must yield ${mismatch.expected}, but yields ${mismatch.came}`;
  report(mismatch.ctx, "yield-type", at, message + mismatch.reason);
}

/** `yield from` passes on what is sent. */
function checkSent(ctx: Context, sent: Type, accepted: Type, at: ast.Expression): void {
  const mismatch = ctx.sink && sent !== NONE && mismatchOf(ctx, sent, accepted);
  if (!mismatch) return;
  const message = `"${ctx.owner.name}" is sent ${mismatch.came}, but this generator takes ${mismatch.expected}`;
  report(ctx, "yield-type", at, message);
}

export function inferYield(ctx: Context, node: ast.Yield): Type {
  const declared = declaredGenerator(ctx);
  if (ctx.sink)
    checkYielded(ctx, node.value ? infer(ctx, node.value, declared?.yields) : NONE, declared, node.value ?? node);
  return declared?.receives ?? UNKNOWN;
}

export function inferYieldFrom(ctx: Context, node: ast.YieldFrom): Type {
  const { program } = ctx;
  const declared = declaredGenerator(ctx);
  const type = infer(ctx, node.value, declared && known(program, "typing.Iterable", declared.yields));
  // A generator-based coroutine may delegate to a native one.
  if (type.kind === "instance" && type.cls.fullName === "typing.Coroutine") return type.args[2] ?? UNKNOWN;
  checkYielded(ctx, iterate(ctx, type, node.value, false), declared, node.value);
  return mapUnion(type, (member) => {
    const [, receives, returns] = generatorArguments(program, member) ?? [];
    if (declared && receives) checkSent(ctx, declared.receives, receives, node.value);
    return returns ?? (member.kind === "any" && !member.guess ? member : UNKNOWN);
  });
}
