/** The keywords of a mapped class's constructor and of `filter_by`, which name its attributes. */

import { signaturesOf } from "../../evaluator/calls/callables.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { classBehind } from "../../evaluator/classes/hierarchy.ts";
import { type Context, silent } from "../../evaluator/context.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import type { OfferedName, WrittenName } from "../../evaluator/library.ts";
import { findMember, memberTypeOf, ownMemberNames } from "../../evaluator/members/lookup.ts";
import { Trait } from "../../evaluator/members/model.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { defineProjectSearch, isInPackage, lineageOf, writerOf } from "../common/definitions.ts";
import { keywordsOf, reportUnknownField, writtenName } from "../common/written-names.ts";
import { isMapped } from "./mapping.ts";
import { isTable } from "./sqlmodel.ts";

/** Methods after which `filter_by` may mean another class. */
const CHANGES_ENTITY = /join|select_from|with_entities|add_/;

/** The one class that a chain of calls selects, if the chain is written out from its start. */
function entityOf(ctx: Context, node: ast.Expression): Type | undefined {
  if (node.kind === "Attribute") return node.name.text === "query" ? infer(ctx, node.value) : undefined;
  if (node.kind !== "Call") return undefined;
  const name = lastName(node.callee) ?? "";
  const [first, ...others] = node.args;
  if (/^(?:select|query|update|delete)$/.test(name))
    return first && others.length === 0 ? infer(ctx, first.value) : undefined;
  return node.callee.kind === "Attribute" && !CHANGES_ENTITY.test(name) ? entityOf(ctx, node.callee.value) : undefined;
}

/** The class whose attributes a call's keywords name. */
function classNamedIn(ctx: Context, { callee: node }: ast.Call, callee: Type): Definition | undefined {
  const { program } = ctx;
  const isFilter = node.kind === "Attribute" && signaturesOf(callee)[0]?.name === "filter_by";
  const named = isFilter ? entityOf(silent(ctx), node.value) : callee;
  const cls = named?.kind === "class" && named.form !== "declared" ? classBehind(program, named)?.cls : undefined;
  if (!cls || !(isMapped(program, cls) || (isFilter && isTable(program, cls)))) return undefined;
  const initializer = findMember(program, cls, "__init__")?.owner;
  return isFilter || (initializer && isInPackage(initializer, "sqlalchemy")) ? cls : undefined;
}

function attributesOf(program: Program, cls: Definition): OfferedName[] {
  return lineageOf(program, cls)
    .filter(({ file }) => file.origin === cls.file.origin)
    .flatMap((base) => [...ownMemberNames(program, base)])
    .flatMap((name) => {
      const member = name.startsWith("_") ? undefined : findMember(program, cls, name);
      if (!member || member.traits & (Trait.Method | Trait.NestedClass)) return [];
      return { name, definition: symbolFor(member.owner, name), type: () => memberTypeOf(program, member) };
    });
}

const isAssignedToClass = defineProjectSearch(
  "sqlalchemy-late-attribute",
  (name) => new RegExp(`[A-Z]\\w*\\.${name}\\s*=(?!=)|backref\\W+${name}\\b`),
);

export function checkKeywords(ctx: Context, call: ast.Call, callee: Type): void {
  const { program } = ctx;
  const cls = classNamedIn(ctx, call, callee);
  // A class that is mapped to a table object has the columns of that.
  if (!cls || classDetailsOf(program, cls).hasUnknownBase || hasTableObject(program, cls)) return;
  for (const { node, text } of keywordsOf(call)) {
    if (findMember(program, cls, text) || isAssignedToClass(program, text)) continue;
    const names = attributesOf(program, cls).map(({ name }) => name);
    reportUnknownField(ctx, node, `Mapped class "${cls.name}" has no attribute "${text}"`, text, names);
  }
}

export function hasTableObject(program: Program, cls: Definition): boolean {
  const isReflected = lineageOf(program, cls).some(({ name }) => name === "DeferredReflection");
  return isReflected || writerOf(program, cls, "__table__")?.file.origin === "project";
}

export function keywordNamesIn(ctx: Context, call: ast.Call, cursor: number | undefined): WrittenName[] {
  const { program } = ctx;
  const cls = classNamedIn(ctx, call, infer(ctx, call.callee));
  const attributes = cls ? attributesOf(program, cls) : [];
  return (cls ? keywordsOf(call, cursor) : []).flatMap((keyword) =>
    writtenName(
      keyword,
      0,
      keyword.text,
      attributes.find(({ name }) => name === keyword.text)?.definition,
      () => attributes,
    ),
  );
}
