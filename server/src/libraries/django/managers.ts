/** Managers and querysets, bound to their model. A custom class is rarely generic, so a made subclass carries the model. */

import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { ancestorsOf } from "../../evaluator/classes/linearization.ts";
import { MadeClass, madeClassOf, madeInstance } from "../../evaluator/classes/made-classes.ts";
import { genericInstance } from "../../evaluator/classes/type-parameters.ts";
import { unitOf } from "../../evaluator/definitions.ts";
import { returnTypeOf } from "../../evaluator/functions/returns.ts";
import { accessMember } from "../../evaluator/members/access.ts";
import { findMember, memberTypeOf, ownMember, ownMemberNames } from "../../evaluator/members/lookup.ts";
import { type Access, type Managed, Trait } from "../../evaluator/members/model.ts";
import { ownSymbol, symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import { callable, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { printType } from "../../types/print.ts";
import { Contains, type Instance, type Type } from "../../types/type.ts";
import { mapUnion, membersOf } from "../../types/union.ts";
import {
  definitionNamed,
  instanceNamed,
  instanceOf,
  lineageOf,
  valueAssignedTo,
  writerOf,
} from "../common/definitions.ts";
import { BASE_MANAGER, customizes, isModel, MANAGER, QUERY_SET } from "./classes.ts";
import { ownFieldsOf } from "./fields.ts";
import { factsOf } from "./meta.ts";

/** A manager that has the methods of a custom queryset keeps that under this note. */
const QUERIES = "queryset";

function viewAs(program: Program, type: Type, fullName: string): Instance | undefined {
  if (type.kind !== "instance" || !derivesFrom(program, type.cls, fullName)) return undefined;
  return ancestorsOf(program, type).find(({ cls }) => cls.fullName === fullName);
}

export function isManager(program: Program, type: Type): boolean {
  return type.kind === "instance" && derivesFrom(program, type.cls, BASE_MANAGER);
}

export interface Rows {
  readonly model: Type;
  /** What iterating gives: the model, unless `values` or its kin changed that. */
  readonly row: Type;
}

export function rowsOf(program: Program, type: Type): Rows | undefined {
  const [model, row] = (viewAs(program, type, QUERY_SET) ?? viewAs(program, type, BASE_MANAGER))?.args ?? [];
  return model && { model, row: isManager(program, type) ? model : (row ?? model) };
}

/** The class that was written, of a manager or queryset that may be bound already. */
function unbound(type: Instance): Instance {
  const [written] = madeClassOf(type, "bound")?.parts ?? [];
  return written?.kind === "instance" ? written : type;
}

function bound(program: Program, type: Instance, generic: Type, model: Type): Type {
  const written = unbound(type);
  if (generic.kind !== "instance" || written.cls === generic.cls) return generic;
  const home = definitionNamed(program, QUERY_SET) as Definition;
  return madeInstance({
    home,
    name: `${written.cls.name}[${printType(model)}]`,
    bases: [written, generic],
    role: "bound",
  });
}

export function boundQuerySet(program: Program, type: Type, { model, row }: Rows): Type {
  if (type.kind !== "instance" || (model.contains | row.contains) & Contains.Pending) return type;
  return bound(program, type, instanceNamed(program, QUERY_SET, model, row), model);
}

export function boundManager(program: Program, type: Type, model: Type): Type {
  if (type.kind !== "instance") return type;
  const base = derivesFrom(program, type.cls, MANAGER) ? MANAGER : BASE_MANAGER;
  return bound(program, type, instanceNamed(program, base, model), model);
}

/** The class that `from_queryset` and `as_manager` make. */
export function managerWith(program: Program, manager: Type, querySet: Type): Type {
  const home = definitionNamed(program, MANAGER);
  if (!home || manager.kind !== "instance") return UNKNOWN;
  if (querySet.kind !== "instance")
    return madeInstance({ home, name: manager.cls.name, bases: [manager, UNKNOWN], role: "manager" });
  const name = `${manager.cls.name}From${querySet.cls.name}`;
  return madeInstance({ home, name, bases: [manager], role: "manager", notes: new Map([[QUERIES, querySet]]) });
}

/** The queryset class whose methods a manager has. */
function copiedQuerySet(program: Program, manager: Definition): Type {
  const copied = classDetailsOf(program, manager).mro.map((base) => madeClassOf(base, "manager")?.notes.get(QUERIES));
  return copied.find(Boolean) ?? instanceNamed(program, QUERY_SET);
}

/** The queryset that a manager starts from, which a custom `get_queryset` may choose. */
function querySetOf(program: Program, manager: Definition): Type {
  const copied = copiedQuerySet(program, manager);
  const self = genericInstance(program, manager);
  const rows = rowsOf(program, self) ?? { model: UNKNOWN, row: UNKNOWN };
  const writer = customizes(program, manager, "get_queryset") ? writerOf(program, manager, "get_queryset") : undefined;
  const member = writer && ownMember(program, writer, "get_queryset");
  if (!member) return boundQuerySet(program, copied, rows);
  const method = memberTypeOf(program, member);
  const returned = method.kind === "function" ? membersOf(returnTypeOf(program, method)) : [];
  const chosen = returned.find((type) => viewAs(program, type, QUERY_SET));
  if (chosen?.kind !== "instance") return UNKNOWN;
  return boundQuerySet(program, chosen.cls.fullName === QUERY_SET ? copied : chosen, rows);
}

function forwardsMethods(program: Program, cls: Definition): boolean {
  if (!derivesFrom(program, cls, BASE_MANAGER)) return false;
  if (cls.fullName === MANAGER) return !cls.isInStub;
  return (
    cls instanceof MadeClass ||
    (customizes(program, cls, "get_queryset") && ownSymbol(program, cls, "get_queryset") !== undefined)
  );
}

/** A manager passes most methods on to its queryset. */
export function forwardedMember(program: Program, cls: Definition, name: string): Managed | undefined {
  if (name.startsWith("_") || !forwardsMethods(program, cls) || customizes(program, cls, name)) return undefined;
  if (name === "get_queryset") {
    const source = symbolFor(writerOf(program, cls, name) ?? cls, name);
    return { type: callable([], querySetOf(program, cls), { name, binding: "bound" }), source };
  }
  const copied = copiedQuerySet(program, cls);
  const method = copied.kind === "instance" ? findMember(program, copied.cls, name) : undefined;
  const isMethod =
    method && (method.traits & Trait.Method || method.type?.kind === "function" || method.type?.kind === "overloaded");
  if (!method || !isMethod || name === "as_manager" || (name === "delete" && method.owner.fullName === QUERY_SET))
    return undefined;
  if (memberTypeOf(program, method).kind === "property") return undefined;
  const type = accessMember(program, querySetOf(program, cls), name)?.type;
  return type && { type, source: symbolFor(method.owner, name) };
}

export function forwardedNames(program: Program, cls: Definition): string[] {
  const copied = forwardsMethods(program, cls) ? copiedQuerySet(program, cls) : UNKNOWN;
  return copied.kind === "instance"
    ? lineageOf(program, copied.cls).flatMap((each) => [...ownMemberNames(program, each)])
    : [];
}

/** A custom method knows nothing of the model, but what it returns is bound to that of its receiver. */
export function withBoundResult(program: Program, receiver: Type, access: Access): Access | undefined {
  const { type, member } = access;
  if (type.kind !== "function" || !member || member.managed || member.owner.isInStub) return undefined;
  const rows = rowsOf(program, receiver);
  if (!rows || rows.model.kind === "any") return undefined;
  const returned = returnTypeOf(program, type);
  const returns = mapUnion(returned, (option) => {
    const own = isManager(program, option) ? undefined : rowsOf(program, option);
    if (option.kind !== "instance" || own?.model.kind !== "any") return option;
    // A bare `-> QuerySet` may be one of dictionaries, or of another model.
    if (option.cls.fullName === QUERY_SET && type.returns.kind !== "inferred-return") return option;
    return boundQuerySet(program, option, { model: rows.model, row: own.row === own.model ? rows.row : own.row });
  });
  return returns === returned ? undefined : { ...access, type: withSignature(type, { returns }) };
}

/** The names of the managers in a model's own body, in order. */
const ownManagersOf = defineQuery<Program, Definition, readonly string[]>(
  { name: "django-managers", seed: [] },
  (program, model) =>
    [...unitOf(program, model).scope.symbols.keys()].filter((name) => {
      const field = ownFieldsOf(program, model).get(name);
      const mayBeManager =
        valueAssignedTo(program, model, name)?.kind === "Call" && (!field || field.kind === "opaque");
      const member = mayBeManager ? ownMember(program, model, name) : undefined;
      return name === "objects" || (member && isManager(program, memberTypeOf(program, member)));
    }),
);

export function managerNamesOf(program: Program, model: Definition): string[] {
  return lineageOf(program, model).flatMap((cls) => (isModel(program, cls) ? ownManagersOf(program, cls) : []));
}

export function defaultManagerOf(program: Program, model: Definition, self: Type = instanceOf(program, model)): Type {
  const name = factsOf(program, model).defaultManagerName ?? managerNamesOf(program, model)[0];
  const member = name === undefined ? undefined : findMember(program, model, name);
  const type = member ? memberTypeOf(program, member) : instanceNamed(program, MANAGER);
  return isManager(program, type) ? boundManager(program, type, self) : UNKNOWN;
}

const DESCRIPTORS = "django.db.models.fields.related_descriptors";

/** What the many side of a relation reads as. It derives from the default manager of the model that it holds. */
export function relatedManager(program: Program, model: Definition | undefined, through?: Type): Type {
  const self = instanceOf(program, model);
  const related = through
    ? instanceNamed(program, `${DESCRIPTORS}.ManyRelatedManager`, self, through)
    : instanceNamed(program, `${DESCRIPTORS}.RelatedManager`, self);
  const base = model ? defaultManagerOf(program, model) : UNKNOWN;
  if (related.kind !== "instance" || (base.kind === "instance" && base.cls.fullName === MANAGER)) return related;
  const name = `${related.cls.name}[${printType(self)}]`;
  return madeInstance({ home: related.cls, name, bases: [related, base], role: "related" });
}
