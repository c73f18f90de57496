/** The fields that a model's body declares, read from their calls. No value is inferred, so this is in no cycle. */

import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { type Context, contextFor, headerContext } from "../../evaluator/context.ts";
import { booleanArgument, declarationOf, keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { declaredTypeOf } from "../../evaluator/names/declared-types.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import { ownSymbol, symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { lineageOf, textOf, valueAssignedTo } from "../common/definitions.ts";
import { FIELD, isDjangos, isModel } from "./classes.ts";

/** `opaque` is made by something that we cannot see through, and may be any kind of field or none. */
export type FieldKind =
  "value" | "foreign-key" | "one-to-one" | "many-to-many" | "generic-key" | "generic-relation" | "opaque";

/** A class, a name such as `"shop.Order"`, `USER_MODEL`, or `undefined` if it is computed. */
export type ModelReference = Definition | string | undefined;

export const USER_MODEL = "<user>";
export const COMPUTED = "<computed>";

export interface Field {
  readonly name: string;
  readonly owner: Definition;
  readonly kind: FieldKind;
  readonly cls?: Definition | undefined;
  /** An annotation gives its type, as in a stub, so the library has none to add. */
  readonly isDeclared?: boolean;
  readonly isNullable?: boolean;
  readonly isPrimaryKey?: boolean;
  readonly isParentLink?: boolean;
  readonly hasChoices?: boolean;
  /** The class of an array's items, or of a generated field's value. */
  readonly innerClass?: Definition | undefined;
  readonly to?: ModelReference;
  readonly through?: ModelReference;
  /** These three may be `COMPUTED`. */
  readonly toField?: string | undefined;
  readonly relatedName?: string | undefined;
  readonly relatedQueryName?: string | undefined;
}

export type Fields = ReadonlyMap<string, Field>;

const KINDS: Readonly<Record<string, FieldKind>> = {
  "django.db.models.fields.related.OneToOneField": "one-to-one",
  "django.db.models.fields.related.ForeignKey": "foreign-key",
  "django.db.models.fields.related.ManyToManyField": "many-to-many",
  "django.contrib.contenttypes.fields.GenericForeignKey": "generic-key",
  "django.contrib.contenttypes.fields.GenericRelation": "generic-relation",
  "django.db.models.fields.related.RelatedField": "opaque",
  [FIELD]: "value",
};

export function kindOfField(program: Program, cls: Definition): FieldKind | undefined {
  const kind = lineageOf(program, cls).flatMap(({ fullName }) => KINDS[fullName] ?? [])[0];
  return kind ?? (classDetailsOf(program, cls).hasUnknownBase && !/Manager$/.test(cls.name) ? "opaque" : undefined);
}

export function hasKeyColumn({ kind }: Field): boolean {
  return kind === "foreign-key" || kind === "one-to-one";
}

export function symbolOfField({ owner, name }: Field): Definition {
  return symbolFor(owner, name);
}

export const ownFieldsOf = defineQuery<Program, Definition, Fields>(
  { name: "django-own-fields", seed: new Map() },
  (program, owner) => {
    const ctx = contextFor(program, owner);
    const fields = new Map<string, Field>();
    for (const [name, declarations] of ctx.unit.scope.symbols) {
      const value = valueAssignedTo(program, owner, name);
      const isAnnotated = declarations.some(({ annotation }) => annotation);
      const declared = isAnnotated ? declaredTypeOf(program, symbolFor(owner, name)).type : undefined;
      const field =
        value?.kind === "Call" ? calledField(ctx, name, value, declared) : stubbedField(ctx, name, declared);
      if (field) fields.set(name, field);
    }
    return fields;
  },
);

function calledField(ctx: Context, name: string, { callee, args }: ast.Call, declared?: Type): Field | undefined {
  const { program, owner } = ctx;
  const cls = definitionOf(ctx, callee);
  if (cls?.kind !== "class") return mayMakeField(cls, callee) ? { name, owner, kind: "opaque" } : undefined;
  const kind = kindOfField(program, cls);
  if (!kind) return undefined;
  const [first] = positionalArguments(args);
  const isRelation = kind !== "value" && kind !== "opaque" && kind !== "generic-key";
  const inner = keywordArgument(args, "output_field") ?? keywordArgument(args, "base_field") ?? first;
  const isOpen = args.some(({ star }) => star === "**");
  const text = (keyword: string): string | undefined => {
    const value = keywordArgument(args, keyword);
    return value && value.kind !== "Constant" ? (textOf(value) ?? COMPUTED) : undefined;
  };
  return {
    name,
    owner,
    kind,
    cls,
    isDeclared: declared !== undefined && !isFieldType(program, declared),
    isNullable: booleanArgument(args, "null") === true,
    isPrimaryKey: booleanArgument(args, "primary_key") === true || cls.name === "CompositePrimaryKey",
    isParentLink: booleanArgument(args, "parent_link") === true,
    hasChoices: keywordArgument(args, "choices") !== undefined || isOpen || !isDjangos(cls),
    innerClass: inner?.kind === "Call" ? definitionOf(ctx, inner.callee) : undefined,
    to: isRelation ? referenceIn(ctx, keywordArgument(args, "to") ?? first) : undefined,
    through: referenceIn(ctx, keywordArgument(args, "through")),
    toField: text("to_field"),
    relatedName: text("related_name") ?? (isOpen ? COMPUTED : undefined),
    relatedQueryName: text("related_query_name"),
  };
}

function mayMakeField(maker: Definition | undefined, callee: ast.Expression): boolean {
  if (maker) return maker.file.origin !== "stdlib" && !isDjangos(maker);
  return callee.kind !== "Call" && lastName(callee) !== "as_manager";
}

export function isFieldType(program: Program, type: Type): boolean {
  return type.kind === "instance" && derivesFrom(program, type.cls, FIELD);
}

/** A stub declares `owner: ForeignKey[User]`, with no call. */
function stubbedField({ program, owner }: Context, name: string, declared: Type | undefined): Field | undefined {
  const kind = owner.isInStub && declared?.kind === "instance" && kindOfField(program, declared.cls);
  if (!kind) return undefined;
  const named = declared.args.flatMap(membersOf).flatMap((type) => (type.kind === "instance" ? type.cls : []));
  return { name, owner, kind, cls: declared.cls, isDeclared: true, to: named.find((cls) => isModel(program, cls)) };
}

export function referenceIn(ctx: Context, node: ast.Expression | undefined): ModelReference {
  if (!node || node.kind === "String") return textOf(node);
  if (node.kind === "Call") return lastName(node.callee) === "get_user_model" ? USER_MODEL : undefined;
  if (lastName(node) === "AUTH_USER_MODEL") return USER_MODEL;
  const named = definitionOf(ctx, node);
  return named?.kind === "variable" ? referenceHeldBy(ctx.program, named) : named;
}

const referenceHeldBy = defineQuery<Program, Definition, ModelReference>(
  { name: "django-model-reference", seed: undefined },
  (program, variable) => {
    const { source } = declarationOf(program, variable);
    return source.kind === "value" ? referenceIn(headerContext(program, variable), source.value) : undefined;
  },
);

/** A model's fields with those that it inherits. Any other binding of the name in a subclass removes a field. */
export const fieldsOf = defineQuery<Program, Definition, Fields>(
  { name: "django-fields", seed: new Map() },
  (program, model) => {
    const fields = new Map<string, Field>();
    for (const cls of lineageOf(program, model).toReversed()) {
      if (!isModel(program, cls)) continue;
      for (const name of fields.keys()) if (ownSymbol(program, cls, name)) fields.delete(name);
      for (const [name, field] of ownFieldsOf(program, cls)) fields.set(name, field);
    }
    return fields;
  },
);
