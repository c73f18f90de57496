/** Classic declarative classes: `Column` and `relationship` without `Mapped[...]`, and what `backref` adds. */

import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { type Context, contextFor } from "../../evaluator/context.ts";
import { booleanArgument, childrenOf, keywordArgument, positionalArguments } from "../../evaluator/definitions.ts";
import { known } from "../../evaluator/known-types.ts";
import type { Managed } from "../../evaluator/members/model.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import { modulesMentioning } from "../../evaluator/names/project-search.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import { symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import {
  instanceNamed,
  instanceOf,
  isInPackage,
  lineageOf,
  matchesText,
  textOf,
  valueAssignedTo,
  writerOf,
} from "../common/definitions.ts";

export const DECLARATIVE_BASE = "sqlalchemy.orm.decl_api.DeclarativeBase";

export function isMapped(program: Program, cls: Definition): boolean {
  return cls.kind === "class" && !isInPackage(cls, "sqlalchemy") && derivesFrom(program, cls, DECLARATIVE_BASE);
}

/** What an attribute is on its class, where it builds queries. */
export function attributeOnClass(program: Program, value: Type): Type {
  return instanceNamed(program, "sqlalchemy.orm.InstrumentedAttribute", value);
}

interface Relationship {
  readonly name: string;
  readonly owner: Definition;
  readonly target: Definition | string | undefined;
  readonly hasSecondary: boolean;
  readonly hasRemoteSide: boolean;
  readonly side: Side;
  readonly backref: (Side & { readonly name: string }) | undefined;
}

interface Side {
  readonly usesList: boolean | undefined;
  /** It is a query, a set or a dictionary. */
  readonly isCustom: boolean;
}

interface Mapping {
  readonly relationships: readonly Relationship[];
  /** The tables that its foreign keys name; `""` for one that is computed. */
  readonly referred: readonly string[];
}

function sideIn(args: readonly ast.Argument[]): Side {
  const isQuery = /^(?:dynamic|write_only)$/.test(textOf(keywordArgument(args, "lazy")) ?? "");
  return {
    usesList: booleanArgument(args, "uselist"),
    isCustom: isQuery || keywordArgument(args, "collection_class") !== undefined,
  };
}

function relationshipIn(ctx: Context, name: string, { args }: ast.Call): Relationship {
  const [first] = positionalArguments(args);
  const written = first?.kind === "Lambda" ? first.body : first;
  const backref = keywordArgument(args, "backref");
  const options = backref?.kind === "Call" ? backref.args : [];
  const backrefName = textOf(backref?.kind === "Call" ? options[0]?.value : backref);
  return {
    name,
    owner: ctx.owner,
    target: textOf(written) ?? (written && definitionOf(ctx, written)),
    hasSecondary: keywordArgument(args, "secondary") !== undefined || positionalArguments(args).length > 1,
    hasRemoteSide: keywordArgument(args, "remote_side") !== undefined,
    side: sideIn(args),
    backref: backrefName === undefined ? undefined : { name: backrefName, ...sideIn(options) },
  };
}

const mappingOf = defineQuery<Program, Definition, Mapping>(
  { name: "sqlalchemy-mapping", seed: { relationships: [], referred: [] } },
  (program, cls) => {
    const ctx = contextFor(program, cls);
    const relationships: Relationship[] = [];
    const referred: string[] = [];
    const findKeys = (node: ast.Node): void => {
      if (node.kind === "Call" && lastName(node.callee)?.startsWith("ForeignKey"))
        referred.push(textOf(node.args[0]?.value)?.split(".").at(-2) ?? "");
      forEachChild(node, findKeys);
    };
    for (const name of ctx.unit.scope.symbols.keys()) {
      const value = valueAssignedTo(program, cls, name);
      if (value) findKeys(value);
      if (value?.kind === "Call" && lastName(value.callee) === "relationship")
        relationships.push(relationshipIn(ctx, name, value));
    }
    return { relationships, referred };
  },
);

function targetOf(program: Program, { owner, target }: Relationship): Definition | undefined {
  if (typeof target !== "string") return target?.kind === "class" ? target : undefined;
  const name = target.split(".").at(-1) ?? "";
  const classesIn = (module: Definition): Definition[] =>
    childrenOf(program, module, "class").filter((cls) => cls.name === name);
  const [near] = classesIn(owner.module);
  if (near || !/^\w+$/.test(name)) return near;
  const definers = modulesMentioning(program, name).filter((module) =>
    matchesText(program, module, new RegExp(`class ${name}\\(`)),
  );
  const found = definers.flatMap(classesIn).filter((cls) => isMapped(program, cls));
  return found.length === 1 ? found[0] : undefined;
}

/** Flask-SQLAlchemy, and many a base class, name a table after its class. */
function refersTo(program: Program, from: Definition, to: Definition): boolean {
  const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();
  const tables = lineageOf(program, to).map((cls) =>
    plain(textOf(valueAssignedTo(program, cls, "__tablename__")) ?? cls.name),
  );
  const own = lineageOf(program, from).filter(({ file }) => file.origin === from.file.origin);
  return own.some((cls) => mappingOf(program, cls).referred.some((table) => tables.includes(plain(table))));
}

/** Whether the side that is written, and the side of its `backref`, hold lists. `undefined` if the keys do not say. */
function listSidesOf(program: Program, relationship: Relationship, target: Definition): [boolean, boolean] | undefined {
  const { owner, hasSecondary, hasRemoteSide } = relationship;
  if (hasSecondary) return [true, true];
  if (owner === target) return hasRemoteSide ? [false, true] : [true, false];
  const [out, back] = [refersTo(program, owner, target), refersTo(program, target, owner)];
  return out === back ? undefined : [back, out];
}

function sideMember(
  program: Program,
  held: Definition | undefined,
  { usesList, isCustom }: Side,
  isList: boolean | undefined,
): Managed {
  const item = instanceOf(program, held);
  const chosen = usesList ?? isList;
  const type = isCustom || chosen === undefined ? guessed(item) : holding(program, item, chosen);
  return { type, accepts: UNKNOWN, onClass: attributeOnClass(program, UNKNOWN) };
}

function holding(program: Program, item: Type, isList: boolean): Type {
  return isList ? known(program, "list", item) : item;
}

function columnMember(program: Program, cls: Definition, name: string, { args }: ast.Call): Managed | undefined {
  const column = typeOfDefinition(program, symbolFor(cls, name));
  if (column.kind !== "instance" || !derivesFrom(program, column.cls, "sqlalchemy.sql.schema.Column")) return undefined;
  // An enum and a custom type hold something else than the type that they derive from, and JSON has one shape of many.
  const isPlain = positionalArguments(args).every((node) => {
    const named = node.kind === "Call" ? node.callee : node;
    const definition = definitionOf(contextFor(program, cls), named);
    return (
      !/^(?:Enum|ENUM|Numeric|NUMERIC|DECIMAL|Float|JSONB?)$/.test(lastName(named) ?? "") &&
      definition?.file.origin !== "project"
    );
  });
  const value = (isPlain && column.args[0]) || UNKNOWN;
  // Columns may be null unless they say otherwise, but code rarely says so of those that are not.
  const type = booleanArgument(args, "nullable") && value.kind !== "any" ? union([value, NONE]) : value;
  return { type, accepts: UNKNOWN, onClass: attributeOnClass(program, type) };
}

function backrefsNamed(program: Program, cls: Definition, name: string): Relationship[] {
  const modules = modulesMentioning(program, name).filter((module) => matchesText(program, module, /backref/));
  return [...new Set([cls.module, ...modules])]
    .flatMap((module) => childrenOf(program, module, "class"))
    .flatMap((each) => mappingOf(program, each).relationships)
    .filter(({ backref }) => backref?.name === name);
}

function backrefMember(program: Program, cls: Definition, name: string): Managed | undefined {
  for (const relationship of backrefsNamed(program, cls, name)) {
    const { owner, backref } = relationship;
    const target = targetOf(program, relationship);
    if (!backref || (target && target !== cls)) continue;
    const member = sideMember(program, owner, backref, target && listSidesOf(program, relationship, target)?.[1]);
    return { ...member, source: symbolFor(owner, relationship.name) };
  }
  return undefined;
}

export function mappedMember(program: Program, cls: Definition, name: string): Managed | undefined {
  if (cls.kind !== "class" || cls.isInStub || name.startsWith("__") || isInPackage(cls, "sqlalchemy")) return undefined;
  const declarations = contextFor(program, cls).unit.scope.symbols.get(name);
  if (!declarations)
    return isMapped(program, cls) && !writerOf(program, cls, name) ? backrefMember(program, cls, name) : undefined;
  const value = valueAssignedTo(program, cls, name);
  // A mixin has no base that shows it to be mapped.
  const { bases, hasUnknownBase } = classDetailsOf(program, cls);
  const mayBeMapped =
    hasUnknownBase || isMapped(program, cls) || bases.every((base) => base.cls.file.origin !== "installed");
  if (value?.kind !== "Call" || !mayBeMapped || declarations.some(({ annotation }) => annotation)) return undefined;
  if (lastName(value.callee) === "Column") return columnMember(program, cls, name, value);
  const relationship = mappingOf(program, cls).relationships.find((each) => each.name === name);
  const target = relationship && targetOf(program, relationship);
  return (
    relationship &&
    sideMember(program, target, relationship.side, target && listSidesOf(program, relationship, target)?.[0])
  );
}

export function backrefNames(program: Program, cls: Definition): string[] {
  return (isMapped(program, cls) ? modulesMentioning(program, "backref") : [])
    .flatMap((module) => childrenOf(program, module, "class"))
    .flatMap((each) => mappingOf(program, each).relationships)
    .flatMap((relationship) =>
      relationship.backref && targetOf(program, relationship) === cls ? relationship.backref.name : [],
    );
}
