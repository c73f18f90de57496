/** Checks the field names that code mentions, and shows them to editors. */

import { classBehind, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { type Context, report, silent } from "../../evaluator/context.ts";
import { keywordArgument } from "../../evaluator/definitions.ts";
import { mismatchOf } from "../../evaluator/expressions/assignment.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import type { NameHolder, WrittenName } from "../../evaluator/library.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { union } from "../../types/union.ts";
import { valueAssignedTo } from "../common/definitions.ts";
import { reportUnknownField, slipFor, spellingOf, writtenName } from "../common/written-names.ts";
import { isModel } from "./classes.ts";
import { ownFieldsOf, symbolOfField } from "./fields.ts";
import { derivationOf } from "./members.ts";
import { type Mention, mentionsInCall, mentionsInOption } from "./mentions.ts";
import { tablesOf } from "./meta.ts";
import { type Entry, type FollowedPath, followPath, modelOf } from "./paths.ts";
import { targetOf } from "./registry.ts";
import { valueOfField } from "./values.ts";

function follow({ program }: Context, { spelling, prefixLength, start, use }: Mention): FollowedPath {
  return followPath(program, start, spelling.text.slice(prefixLength), use);
}

export function checkMentions(ctx: Context, mentions: readonly Mention[]): void {
  for (const mention of mentions) {
    if (mention.checks === "none") continue;
    const { steps, fault } = follow(ctx, mention);
    const last = steps.at(-1);
    if (last && fault) {
      const names = last.options().map(({ name }) => name);
      const isCertain = mention.checks !== "slip" || slipFor(last.name, names) !== undefined;
      if (isCertain) reportUnknownField(ctx, mention.spelling.node, fault, last.name, last.entry ? [] : names);
    } else if (last?.entry && mention.value) {
      checkStoredValue(ctx, mention, last.entry, mention.value);
    }
  }
}

function checkStoredValue(
  ctx: Context,
  { start, use }: Mention,
  { field, name, target }: Entry,
  value: ast.Expression,
): void {
  const { program } = ctx;
  const model = modelOf(program, start.type);
  // `update` also takes a key for a relation.
  if (!model || field?.name !== name || (use === "column" && target !== undefined)) return;
  const { accepts } = valueOfField(program, model, field);
  // A new object may get the value that it lacks before it is saved.
  const wanted = union([accepts, NONE]);
  const given = infer(silent(ctx), value, wanted);
  const mismatch = mismatchOf(ctx, given, wanted, value) && mismatchOf(ctx, given, accepts, value);
  if (mismatch)
    report(ctx, "argument-type", value, `Field "${name}" must be ${mismatch.expected}, but got ${mismatch.came}`);
}

export function checkOptions(ctx: Context): void {
  const { program, owner, unit } = ctx;
  for (const name of owner.kind === "class" && owner.name === "Meta" ? unit.scope.symbols.keys() : []) {
    const value = valueAssignedTo(program, owner, name);
    if (value) checkMentions(ctx, mentionsInOption(ctx, name, value));
  }
}

function namesOfMention(ctx: Context, mention: Mention): WrittenName[] {
  return follow(ctx, mention).steps.flatMap(({ name, offset, entry, options }) => {
    // Of `herd_id`, a rename changes only `herd`.
    const meaning = entry?.meaning;
    const isSuffixed = meaning !== undefined && name === `${meaning.name}_id`;
    const whole = writtenName(
      mention.spelling,
      mention.prefixLength + offset,
      name,
      isSuffixed ? undefined : meaning,
      options,
    );
    return isSuffixed
      ? [...writtenName(mention.spelling, mention.prefixLength + offset, meaning.name, meaning, options), ...whole]
      : whole;
  });
}

/** The field in an attribute such as `herd_id`. */
function namesInAttribute(ctx: Context, { value, name }: ast.Attribute): WrittenName[] {
  const { program } = ctx;
  const receiver = infer(ctx, value);
  const model = (receiver.kind === "class" ? classBehind(program, receiver) : nominalOf(program, receiver))?.cls;
  const [derivation, field] = (model && isModel(program, model) && derivationOf(program, model, name.text)) || [];
  return derivation && field
    ? writtenName(spellingOf(name), derivation.prefix.length, field.name, symbolOfField(field), () => [])
    : [];
}

/** In a relation's own call: the model that it points at, and the accessor that it names there. */
function namesInField({ program, owner }: Context, name: string, { args }: ast.Call): WrittenName[] {
  const field = isModel(program, owner) ? ownFieldsOf(program, owner).get(name) : undefined;
  const target = field && targetOf(program, owner, field);
  if (!target) return [];
  const named = (node: ast.Expression | undefined, text: string, meaning: Definition): WrittenName[] =>
    node?.kind === "String" && `.${node.value}`.endsWith(`.${text}`)
      ? writtenName(spellingOf(node), node.value.length - text.length, text, meaning, () => [])
      : [];
  const { relatedName = "" } = field;
  return [
    ...named(
      keywordArgument(args, "to") ?? args[0]?.value,
      target.name,
      symbolFor(target.parent as Definition, target.name),
    ),
    ...named(
      keywordArgument(args, "related_name"),
      relatedName,
      symbolFor(tablesOf(program, target)[0] ?? target, relatedName),
    ),
  ];
}

export function fieldNamesIn(ctx: Context, node: NameHolder, cursor: number | undefined): WrittenName[] {
  if (node.kind === "Attribute") return namesInAttribute(ctx, node);
  if (node.kind === "Call")
    return mentionsInCall(ctx, node, infer(ctx, node.callee), cursor).flatMap((each) => namesOfMention(ctx, each));
  const [target] = node.targets;
  if (target?.kind !== "Name") return [];
  return [
    ...mentionsInOption(ctx, target.id, node.value, cursor).flatMap((each) => namesOfMention(ctx, each)),
    ...(node.value.kind === "Call" ? namesInField(ctx, target.id, node.value) : []),
  ];
}
