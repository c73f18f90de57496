/** What `patch` and `patch.object` name in a string. */

import { classBehind, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { type Context, report, silent } from "../../evaluator/context.ts";
import { keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { quote } from "../../evaluator/display.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import type { OfferedName, WrittenName } from "../../evaluator/library.ts";
import { accessMember } from "../../evaluator/members/access.ts";
import { ownMemberNames } from "../../evaluator/members/lookup.ts";
import { memberNamesOf, moduleMember } from "../../evaluator/names/imports.ts";
import { builtinSymbol } from "../../evaluator/names/lookup.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { moduleType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { lineageOf } from "../common/definitions.ts";
import { type Spelling, slipFor, spellingOf, writtenName } from "../common/written-names.ts";

interface Target {
  readonly spelling: Spelling;
  /** What the first name is an attribute of; none if it is a module to import. */
  readonly holder: Type | undefined;
}

/** By how they are spelt, since `mock`, `unittest.mock` and pytest-mock each have their own. */
function targetOf(ctx: Context, { callee, args }: ast.Call): Target | undefined {
  const [first, second] = positionalArguments(args);
  const isObject = callee.kind === "Attribute" && callee.name.text === "object" && lastName(callee.value) === "patch";
  const node = isObject ? (second ?? keywordArgument(args, "attribute")) : (first ?? keywordArgument(args, "target"));
  if (node?.kind !== "String" || !(isObject ? first : lastName(callee) === "patch")) return undefined;
  return { spelling: spellingOf(node), holder: isObject && first ? infer(silent(ctx), first) : undefined };
}

interface Step {
  readonly name: string;
  readonly offset: number;
  readonly holder: Type | undefined;
  readonly meaning: Definition | undefined;
  /** None if there is no such attribute. */
  readonly type: Type | undefined;
}

function stepsOf({ program, owner }: Context, { spelling, holder: start }: Target): Step[] {
  const steps: Step[] = [];
  let [holder, offset] = [start, 0];
  for (const name of spelling.text.split(".")) {
    const file = holder || name === "" ? undefined : program.resolverFor(owner.file).resolve(owner.file, 0, name);
    const module = file && program.moduleOf(file);
    const access = holder && accessMember(program, holder, name);
    const member = access?.member && symbolFor(access.member.owner, name);
    const meaning = holder?.kind === "module" ? moduleMember(program, holder.module, name) : (member ?? module);
    const type: Type | undefined = module ? moduleType(module) : access?.type;
    steps.push({ name, offset, holder, meaning, type });
    if (!type) break;
    [holder, offset] = [type, offset + name.length + 1];
  }
  return steps;
}

function optionsIn({ program, owner }: Context, holder: Type | undefined): OfferedName[] {
  return namesOn(program, owner, holder).map((name) => ({
    name,
    definition: undefined,
    type: () => (holder && accessMember(program, holder, name)?.type) ?? UNKNOWN,
  }));
}

function namesOn(program: Program, { file }: Definition, holder: Type | undefined): string[] {
  const resolver = program.resolverFor(file);
  if (!holder) return [...resolver.listModules(file, undefined)];
  if (holder.kind === "module")
    return [...memberNamesOf(program, holder.module), ...resolver.listModules(file, holder.module.file)];
  const cls = (holder.kind === "class" ? classBehind(program, holder) : nominalOf(program, holder))?.cls;
  return cls ? lineageOf(program, cls).flatMap((base) => [...ownMemberNames(program, base)]) : [];
}

export function checkPatch(ctx: Context, call: ast.Call): void {
  const { program } = ctx;
  const target = targetOf(ctx, call);
  const mayCreate = keywordArgument(call.args, "create") !== undefined || call.args.some(({ star }) => star !== "");
  const last = target && !mayCreate ? stepsOf(ctx, target).at(-1) : undefined;
  if (!target || !last?.holder || last.type) return;
  const { name, holder } = last;
  // `patch` makes a built-in name in any module.
  if (holder.kind === "module" ? builtinSymbol(program, name) : holder.kind !== "class" && holder.kind !== "instance")
    return;
  const suggestion = slipFor(name, namesOn(program, ctx.owner, holder));
  // A stub leaves out a module's imports and private names, and an object may get attributes from anywhere.
  const isWhole = holder.kind === "module" && holder.module.file.form === "source";
  if (!isWhole && (suggestion === undefined || name.startsWith("_"))) return;
  const owner = holder.kind === "module" ? `Module "${holder.module.name}"` : quote(program, holder);
  const advice = suggestion === undefined ? "" : `\nDid you mean "${suggestion}"?`;
  report(ctx, "unknown-attribute", target.spelling.node, `${owner} has no attribute "${name}" to patch${advice}`, {
    unknownName: name,
    suggestion,
  });
}

export function namesInPatch(ctx: Context, call: ast.Call): WrittenName[] | undefined {
  const target = targetOf(ctx, call);
  return (
    target &&
    stepsOf(ctx, target).flatMap(({ name, offset, holder, meaning }) =>
      writtenName(target.spelling, offset, name, meaning, () => optionsIn(ctx, holder)),
    )
  );
}
