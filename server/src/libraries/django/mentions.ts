/** Where code names the fields of a model: in keywords, strings, `Q` and `F`, and in `Meta`. */

import { signaturesOf } from "../../evaluator/calls/callables.ts";
import { resolveDecorators } from "../../evaluator/classes/facts.ts";
import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { type Context, contextFor, headerContext, silent } from "../../evaluator/context.ts";
import {
  bodyTextOf,
  childrenOf,
  classNodeOf,
  functionNodeOf,
  keywordArgument,
  positionalArguments,
} from "../../evaluator/definitions.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import { findMember } from "../../evaluator/members/lookup.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { instanceOf, itemsOf, lineageOf, valueAssignedTo } from "../common/definitions.ts";
import { keywordsOf, type Spelling, stringsIn } from "../common/written-names.ts";
import { annotatedModel, annotationsIn } from "./annotations.ts";
import { customizes, isDjangos, isModel } from "./classes.ts";
import { referenceIn } from "./fields.ts";
import { isManager, rowsOf } from "./managers.ts";
import { metaOption } from "./meta.ts";
import { modelOf, type Start, type Use } from "./paths.ts";
import { modelReferredTo } from "./registry.ts";

export interface Mention {
  readonly spelling: Spelling;
  /** How many characters come before the path, such as the `-` of a descending order. */
  readonly prefixLength: number;
  readonly start: Start;
  readonly use: Use;
  /** The value that is stored in the field. */
  readonly value?: ast.Expression | undefined;
  /** Other things than fields may stand here: `slip` reports only a near miss, and `none` nothing. */
  readonly checks?: "slip" | "none" | undefined;
}

/** Gathers the mentions in the arguments of one call or option. */
class Reader {
  readonly mentions: Mention[] = [];

  constructor(
    private readonly ctx: Context,
    private readonly start: Start,
    private readonly cursor: number | undefined,
    private readonly checks?: Mention["checks"],
  ) {}

  private add(spelling: Spelling, use: Use, prefixLength = 0, value?: ast.Expression): void {
    this.mentions.push({ spelling, prefixLength, start: this.start, use, value, checks: this.checks });
  }

  strings(nodes: readonly (ast.Expression | undefined)[], use: Use): void {
    for (const spelling of stringsIn(nodes)) {
      // A name with a dot is a table's own column, for `extra`.
      const [, prefix, path] = /^([-=^@$]?)(\w*)$/.exec(spelling.text) ?? [];
      if (prefix !== undefined && path !== "__all__" && path !== "__str__") this.add(spelling, use, prefix.length);
    }
  }

  keywords(call: ast.Call, use: Use, except: readonly string[] = []): void {
    for (const keyword of keywordsOf(call, this.cursor)) {
      if (except.includes(keyword.text)) continue;
      this.add(keyword, use, 0, use === "lookup" ? undefined : keyword.value);
      this.expression(keyword.value);
    }
  }

  filter(call: ast.Call, except?: readonly string[]): void {
    this.keywords(call, "lookup", except);
    for (const node of positionalArguments(call.args)) this.expression(node);
  }

  /** Arguments in which a string names a field. */
  operands(nodes: readonly ast.Expression[]): void {
    this.strings(nodes, "lookup");
    for (const node of nodes) this.expression(node);
  }

  /** It enters only Django's own expressions: a subquery, or a call of anything else, has its own model. */
  expression(node: ast.Expression | undefined): void {
    if (node?.kind === "Binary") for (const side of [node.left, node.right]) this.expression(side);
    if (node?.kind === "Unary") this.expression(node.operand);
    if (node?.kind !== "Call") return;
    const cls = definitionOf(this.ctx, node.callee);
    if (cls?.kind === "class" && isDjangos(cls)) this.construction(cls, node);
    else if (node.callee.kind === "Attribute" && /^(?:asc|desc)$/.test(node.callee.name.text))
      this.expression(node.callee.value);
  }

  private construction({ name, module }: Definition, call: ast.Call): void {
    const operands = positionalArguments(call.args);
    const option = (keyword: string): ast.Expression | undefined => keywordArgument(call.args, keyword);
    if (name === "Q") this.filter(call, ["_connector", "_negated"]);
    else if (name === "When") this.filter(call, ["then", "condition"]);
    else if (name === "Prefetch") this.strings(operands.slice(0, 1), "prefetch");
    else if (name === "F" || /\.(?:aggregates|functions)\b/.test(module.name)) {
      const takesMany = /^(?:Coalesce|Concat|Greatest|Least)$/.test(name);
      this.operands(takesMany ? operands : operands.slice(0, 1));
    } else if (
      /^(?:Case|ExpressionWrapper|OrderBy|Window)$/.test(name) ||
      /\.(?:indexes|constraints)$/.test(module.name)
    ) {
      for (const operand of operands) this.expression(operand);
      this.strings([...itemsOf(option("fields")), ...itemsOf(option("include"))], "column");
    } else return;
    if (name !== "Q") for (const keyword of ["filter", "then", "condition", "check"]) this.expression(option(keyword));
  }
}

/** What each method of a queryset reads field names from. Each may also have a twin for `await`. */
const QUERY_METHODS = new Map<string, (reader: Reader, call: ast.Call) => void>();

function defineMethods(names: string, read: (reader: Reader, call: ast.Call) => void): void {
  for (const name of names.split(" ")) QUERY_METHODS.set(name, read).set(`a${name}`, read);
}

defineMethods("filter exclude get", (reader, call) => reader.filter(call));
defineMethods("get_or_create update_or_create", (reader, call) => {
  for (const defaults of ["defaults", "create_defaults"].map((name) => keywordArgument(call.args, name))) {
    const keys = defaults?.kind === "Dict" ? defaults.entries.map(({ key }) => key) : [];
    reader.strings(keys, "attribute");
  }
  reader.filter(call, ["defaults", "create_defaults", "through_defaults"]);
});
defineMethods("create", (reader, call) => reader.keywords(call, "attribute", ["through_defaults"]));
defineMethods("update", (reader, call) => reader.keywords(call, "column"));
defineMethods(
  "annotate alias aggregate values values_list order_by distinct only defer earliest latest",
  (reader, { args }) => {
    for (const { name, value } of args) if (name) reader.expression(value);
    reader.operands(positionalArguments(args));
  },
);
defineMethods("dates datetimes", (reader, { args }) => reader.operands(positionalArguments(args).slice(0, 1)));
defineMethods("select_related", (reader, { args }) => reader.strings(positionalArguments(args), "join"));
defineMethods("prefetch_related", (reader, { args }) => {
  for (const operand of positionalArguments(args)) reader.expression(operand);
  reader.strings(positionalArguments(args), "prefetch");
});
defineMethods("bulk_update bulk_create in_bulk", (reader, { args }) => {
  const lists = ["fields", "update_fields", "unique_fields", "field_name"].map((name) => keywordArgument(args, name));
  reader.strings([positionalArguments(args)[1], ...lists].flatMap(itemsOf), "column");
});

function startAt({ program }: Context, source: Type): Start | undefined {
  if (source.kind === "class") return { type: source.instance, mayBeAnnotated: true };
  const type = rowsOf(program, source)?.model;
  const isFresh =
    source.kind === "instance" && isManager(program, source) && !customizes(program, source.cls, "get_queryset");
  return type && { type, mayBeAnnotated: !isFresh };
}

export function mentionsInCall(outer: Context, call: ast.Call, callee: Type, cursor?: number): Mention[] {
  const ctx = silent(outer);
  const { program } = ctx;
  const read = (start: Start | undefined, use: (reader: Reader) => void): Mention[] => {
    const reader = start && modelOf(program, start.type) && new Reader(ctx, start, cursor);
    if (reader) use(reader);
    return reader?.mentions ?? [];
  };
  if (callee.kind === "class") {
    const model = modelOf(program, callee.instance);
    if (!model || (customizes(program, model, "__init__") && takesOwnKeywords(ctx, model))) return [];
    return read({ type: callee.instance, mayBeAnnotated: false }, (reader) => reader.keywords(call, "attribute"));
  }
  const fn = signaturesOf(callee)[0]?.definition;
  if (!fn) return [];
  const [first] = positionalArguments(call.args);
  if (/^django\.shortcuts\.a?get_(?:object|list)_or_404$/.test(fn.fullName))
    return read(first && startAt(ctx, infer(ctx, first)), (reader) => reader.filter(call, ["klass"]));
  if (call.callee.kind !== "Attribute") return [];
  const receiverNode = call.callee.value;
  if (/^a?(?:save|refresh_from_db)$/.test(fn.name)) {
    const names = itemsOf(keywordArgument(call.args, "update_fields") ?? keywordArgument(call.args, "fields"));
    const start = names.length > 0 ? { type: infer(ctx, receiverNode), mayBeAnnotated: false } : undefined;
    return read(start, (reader) => reader.strings(names, fn.name.endsWith("save") ? "column" : "attribute"));
  }
  const method = QUERY_METHODS.get(fn.name);
  if (!method || !fn.module.name.startsWith("django.db.models.")) return [];
  const start = startAt(ctx, infer(ctx, receiverNode));
  // A later argument may name an earlier one.
  const named = /^(?:annotate|alias|a?aggregate|values)$/.test(fn.name) ? call.args.filter(({ name }) => name) : [];
  const type = start && annotatedModel(program, start.type, annotationsIn(ctx, named));
  return read(type && { ...start, type }, (reader) => method(reader, call));
}

/** Whether a custom `__init__` may take keywords that it does not pass on. */
function takesOwnKeywords({ program }: Context, model: Definition): boolean {
  return lineageOf(program, model).some(
    (cls) =>
      !isDjangos(cls) &&
      childrenOf(program, cls, "function").some(
        (fn) =>
          fn.name === "__init__" &&
          (functionNodeOf(program, fn).parameters.length !== 3 || /kwargs(?!\s*\))/.test(bodyTextOf(program, fn))),
      ),
  );
}

const ORDER_OPTIONS = new Set(["ordering", "get_latest_by"]);
const COLUMN_OPTIONS = new Set(["unique_together", "index_together", "order_with_respect_to"]);
const FORM_OPTIONS = new Set(["fields", "exclude", "read_only_fields", "localized_fields"]);
const ADMIN_OPTIONS = new Set(
  `list_display list_display_links list_editable list_filter list_select_related search_fields ordering fields exclude
  readonly_fields raw_id_fields autocomplete_fields filter_horizontal filter_vertical date_hierarchy`.split(/\s+/),
);

/** In `name = value`, in the body of a model's or a form's `Meta`, or of a model's admin. */
export function mentionsInOption(ctx: Context, name: string, value: ast.Expression, cursor?: number): Mention[] {
  const { program, owner } = ctx;
  const outer = owner.parent as Definition;
  const items = itemsOf(value).flatMap(itemsOf);
  const readerFor = (model: Definition, checks?: Mention["checks"]): Reader =>
    new Reader(
      ctx,
      { type: instanceOf(program, model), mayBeAnnotated: checks !== undefined || name === "ordering" },
      cursor,
      checks,
    );
  if (owner.name === "Meta" && isModel(program, outer)) {
    const reader = readerFor(outer);
    if (ORDER_OPTIONS.has(name)) reader.operands(items);
    else if (COLUMN_OPTIONS.has(name)) reader.strings(items, "column");
    else if (name === "indexes" || name === "constraints") for (const item of items) reader.expression(item);
    return reader.mentions;
  }
  const isForm = owner.name === "Meta" && outer.kind === "class" && FORM_OPTIONS.has(name);
  if (!isForm && !ADMIN_OPTIONS.has(name)) return [];
  const model = isForm ? modelOfForm(program, outer) : modelOfAdmin(ctx, owner);
  if (!model) return [];
  const reader = readerFor(model, isForm ? "slip" : "none");
  reader.strings(items, isForm ? "attribute" : "lookup");
  // A form or a serializer also lists the fields that it declares itself.
  return reader.mentions.map((mention) =>
    isForm && findMember(program, outer, mention.spelling.text) ? { ...mention, checks: "none" } : mention,
  );
}

/** The `Meta.model` of a model form or serializer. */
export function modelOfForm(program: Program, form: Definition): Definition | undefined {
  const option = metaOption(program, form, "model");
  return option && modelReferredTo(program, form, referenceIn(contextFor(program, option.meta), option.value));
}

export function modelOfAdmin({ program }: Context, admin: Definition): Definition | undefined {
  if (!derivesFrom(program, admin, "django.contrib.admin.options.BaseModelAdmin")) return undefined;
  const header = headerContext(program, admin);
  const decorators = resolveDecorators(header, classNodeOf(program, admin)?.decorators ?? []);
  const registered = decorators.find(({ definition }) => definition?.name === "register")?.args[0]?.value;
  const reference = registered
    ? referenceIn(header, registered)
    : referenceIn(contextFor(program, admin), valueAssignedTo(program, admin, "model"));
  return modelReferredTo(program, admin, reference);
}
