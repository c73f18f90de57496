/** The attributes that Django puts on a model: fields as their values, keys, reverse accessors and managers. */

import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { classBehind, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { known } from "../../evaluator/known-types.ts";
import type { Access, Managed } from "../../evaluator/members/model.ts";
import { ownSymbol, symbolFor } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { callable, gradualParameters, guessed, selfType, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { defineProjectSearch, instanceNamed, instanceOf, writerOf } from "../common/definitions.ts";
import { isAnnotatedSomewhere } from "./annotations.ts";
import { customizes, isModel, MANAGER, MODEL } from "./classes.ts";
import { type Field, fieldsOf, hasKeyColumn, ownFieldsOf, symbolOfField } from "./fields.ts";
import { boundManager, defaultManagerOf, isManager, managerNamesOf, relatedManager } from "./managers.ts";
import { factsOf, tablesOf } from "./meta.ts";
import { hasUnnamedReverse, modelReferredTo, parentsOf, type Reverse, reversesOf, targetOf } from "./registry.ts";
import { keyOfModel, keyOfRelation, primaryKeyOf, valueOfField } from "./values.ts";

/** On the class, each of these is a descriptor, of which code uses little: `field`, `through`, `RelatedObjectDoesNotExist`. */
const DESCRIPTOR = UNKNOWN;

export function modelMember(program: Program, cls: Definition, name: string): Managed | undefined {
  if (cls.fullName === MODEL)
    return name === "objects" ? { type: instanceNamed(program, MANAGER, selfType(cls)) } : undefined;
  if (name.startsWith("__") || !isModel(program, cls)) return undefined;
  const own = ownFieldsOf(program, cls).get(name);
  if (own) return fieldMember(program, cls, own);
  if (ownSymbol(program, cls, name)) return undefined;
  if (name === "pk") return factsOf(program, cls).isAbstract ? undefined : keyMember(program, cls);
  const inherited = fieldsOf(program, cls).get(name);
  // A name in an abstract base's field is looked up from the model that derives from it.
  if (inherited) return typeof inherited.to === "string" ? fieldMember(program, cls, inherited) : undefined;
  // Every name is asked of every base, so the cheap tests come first.
  const derived = derivedMember(program, cls, name) ?? reverseMember(program, cls, name);
  return derived && !writerOf(program, cls, name) ? derived : undefined;
}

function throughOf(program: Program, model: Definition, field: Field): Type {
  return instanceOf(program, modelReferredTo(program, model, field.through));
}

function fieldMember(program: Program, model: Definition, field: Field): Managed | undefined {
  if (field.isDeclared || !field.cls || customizes(program, field.cls, "__get__")) return undefined;
  const common = { onClass: DESCRIPTOR, source: field.owner === model ? undefined : symbolOfField(field) };
  const isMany = field.kind === "many-to-many";
  if (!isMany && field.kind !== "generic-relation") return { ...common, ...valueOfField(program, model, field) };
  const type = relatedManager(
    program,
    targetOf(program, model, field),
    isMany ? throughOf(program, model, field) : undefined,
  );
  const isStock = !customizes(program, field.cls, "contribute_to_class");
  return isStock ? { ...common, type } : { ...common, type: guessed(type), accepts: UNKNOWN };
}

function keyMember(program: Program, model: Definition): Managed {
  const key = primaryKeyOf(program, model);
  return {
    type: keyOfModel(program, model).type,
    accepts: UNKNOWN,
    onClass: DESCRIPTOR,
    source: key && symbolOfField(key),
  };
}

/** A name that is made from a field's. */
interface Derivation {
  readonly prefix: string;
  readonly suffix: string;
  applies(field: Field): boolean;
  member(program: Program, model: Definition, field: Field): Managed;
}

const method = (returns: Type): Managed => ({ type: callable(gradualParameters(), returns, { binding: "bound" }) });
const isDate = ({ cls, isNullable }: Field): boolean => !isNullable && /Date(?:Time)?Field$/.test(cls?.name ?? "");

const DERIVATIONS: readonly Derivation[] = [
  {
    prefix: "",
    suffix: "_id",
    applies: (field) => hasKeyColumn(field) || field.kind === "opaque",
    member: (program, model, field) => ({ ...keyOfRelation(program, model, field), onClass: DESCRIPTOR }),
  },
  {
    prefix: "get_",
    suffix: "_display",
    applies: ({ hasChoices, kind, isDeclared }) => hasChoices || kind === "opaque" || isDeclared === true,
    member: (program) => method(known(program, "str")),
  },
  { prefix: "get_next_by_", suffix: "", applies: isDate, member: (_, model) => method(selfType(model)) },
  { prefix: "get_previous_by_", suffix: "", applies: isDate, member: (_, model) => method(selfType(model)) },
];

/** The field that a name such as `herd_id` or `get_size_display` is made from. */
export function derivationOf(program: Program, model: Definition, name: string): [Derivation, Field] | undefined {
  for (const derivation of DERIVATIONS) {
    const { prefix, suffix } = derivation;
    const matches = name.startsWith(prefix) && name.endsWith(suffix);
    const field = matches
      ? fieldsOf(program, model).get(name.slice(prefix.length, name.length - suffix.length))
      : undefined;
    if (field && derivation.applies(field)) return [derivation, field];
  }
  return undefined;
}

export function hasImplicitId(program: Program, model: Definition): boolean {
  const root = tablesOf(program, model).at(-1) ?? model;
  return !primaryKeyOf(program, root);
}

export function parentLinkName({ name }: Definition): string {
  return `${name.toLowerCase()}_ptr`;
}

function derivedMember(program: Program, model: Definition, name: string): Managed | undefined {
  if (name === "id") {
    // Inherited, it would reach a subclass that has a key of its own; `excusedAttribute` answers for an abstract model.
    const isOwn = hasImplicitId(program, model) && tablesOf(program, model).at(-1) === model;
    return isOwn ? { type: known(program, "int"), accepts: UNKNOWN, onClass: DESCRIPTOR } : undefined;
  }
  const [derivation, field] = derivationOf(program, model, name) ?? [];
  if (derivation && field) return { ...derivation.member(program, model, field), source: symbolOfField(field) };
  const parent =
    name.includes("_ptr") &&
    parentsOf(program, model).find((each) => name.replace(/_id$/, "") === parentLinkName(each));
  if (!parent) return undefined;
  const type = name.endsWith("_id") ? keyOfModel(program, parent).type : instanceOf(program, parent);
  return { type, accepts: UNKNOWN, onClass: DESCRIPTOR };
}

export function sourceOfReverse({ field, model }: Reverse): Definition {
  return field ? symbolOfField(field) : symbolFor(model.parent as Definition, model.name);
}

/** The class on which a reverse accessor stands, as seen from `model`. */
export function holderOfReverse(program: Program, model: Definition, { target }: Reverse): Definition {
  return !target || factsOf(program, model).isAbstract ? model : (tablesOf(program, target)[0] ?? target);
}

function reverseMember(program: Program, model: Definition, name: string): Managed | undefined {
  const reverse = reversesOf(program, model).find(({ accessor }) => accessor === name);
  if (!reverse || holderOfReverse(program, model, reverse) !== model) return undefined;
  const { field, isSingle, target } = reverse;
  const through = field?.kind === "many-to-many" ? throughOf(program, reverse.model, field) : undefined;
  const type = isSingle ? instanceOf(program, reverse.model) : relatedManager(program, reverse.model, through);
  // Subclasses of an abstract model may each have their own, and a custom field may put anything there.
  const isCertain = target && !(field?.cls && customizes(program, field.cls, "related_accessor_class"));
  return {
    type: isCertain ? type : guessed(type),
    accepts: isSingle || !isCertain ? UNKNOWN : type,
    onClass: DESCRIPTOR,
    source: sourceOfReverse(reverse),
    isNamedInString: field?.relatedName === name,
  };
}

export function modelMemberNames(program: Program, cls: Definition): string[] {
  if (cls.fullName === MODEL) return ["objects"];
  if (!isModel(program, cls)) return [];
  const derived = [...fieldsOf(program, cls).values()].flatMap((field) =>
    DERIVATIONS.flatMap(({ prefix, suffix, applies }) =>
      field.kind !== "opaque" && applies(field) ? prefix + field.name + suffix : [],
    ),
  );
  const accessors = reversesOf(program, cls).flatMap(({ target, accessor }) => (target && accessor) || []);
  return ["id", "pk", ...derived, ...accessors, ...parentsOf(program, cls).map(parentLinkName)];
}

/** `Model.name`, for a manager, which is bound to the class that it is read from. */
export function readManager(
  program: Program,
  receiver: ClassObject,
  name: string,
  access: Access | undefined,
): Access | undefined {
  const model = classBehind(program, receiver)?.cls;
  if (!model || !isModel(program, model)) return undefined;
  if (name === "_default_manager") return { type: defaultManagerOf(program, model, receiver.instance) };
  if (!access || !isManager(program, access.type)) return undefined;
  if (name === "objects" && access.member?.owner.fullName === MODEL && !hasImplicitManager(program, model)) {
    const message = `Model "${model.name}" has no manager "objects"\nIts manager is "${managerNamesOf(program, model)[0]}"`;
    return { type: UNKNOWN, fault: { rule: "unknown-attribute", message } };
  }
  return { ...access, type: boundManager(program, access.type, receiver.instance) };
}

function hasImplicitManager(program: Program, model: Definition): boolean {
  const { isAbstract, isOpen } = factsOf(program, model);
  return isAbstract || isOpen || tablesOf(program, model).some((table) => managerNamesOf(program, table).length === 0);
}

export const isAddedToSomeModel = defineProjectSearch(
  "django-added-to-class",
  (name) => new RegExp(`(?:add_to_class\\(|contribute_to_class\\([^,()]+,)\\s*["']${name}["']`),
);

/** A custom field may add others, which it names after itself. */
export function mayComeFromCustomField(program: Program, model: Definition, name: string): boolean {
  return [...fieldsOf(program, model).values()].some(
    ({ name: own, cls }) => name.includes(`${own}_`) && (!cls || customizes(program, cls, "contribute_to_class")),
  );
}

/** `instance.name`, where the model's class gives `access`. */
export function readOnModel(
  program: Program,
  receiver: Type,
  name: string,
  access: Access | undefined,
): Access | undefined {
  const cls = (receiver.kind === "class" ? classBehind(program, receiver) : nominalOf(program, receiver))?.cls;
  const model =
    cls &&
    classDetailsOf(program, cls).mro.find((base) => base.cls.fullName === MODEL || isModel(program, base.cls))?.cls;
  if (!model) return undefined;
  if (!access) return mayHaveAttribute(program, receiver, model, name) ? { type: UNKNOWN } : undefined;
  const isOnInstance = receiver.kind !== "class" && access.member && name === "objects";
  if (!isOnInstance) return undefined;
  const message = `Manager "${name}" cannot be used through an instance of "${model.name}"\nUse it through the class`;
  return { type: UNKNOWN, fault: { rule: "invalid-attribute-access", message } };
}

function mayHaveAttribute(program: Program, receiver: Type, model: Definition, name: string): boolean {
  if (model.fullName === MODEL) return name === "id";
  const { isAbstract, isOpen } = factsOf(program, model);
  if (name === "id") return isAbstract;
  if (isOpen || /^(?:[gs]et_\w+_order|get_(?:next|previous)_in_order|_order)$/.test(name)) return true;
  // An application that we do not know to be installed may point at an installed model.
  if (name.endsWith("_set") && tablesOf(program, model).some(({ file }) => file.origin !== "project")) return true;
  if (
    mayComeFromCustomField(program, model, name) ||
    hasUnnamedReverse(program, model) ||
    isAddedToSomeModel(program, name)
  )
    return true;
  // What a custom manager annotates is not followed, and a method may run on any row.
  const mayBeAnnotated = receiver.kind === "variable" || managerNamesOf(program, model).length > 0;
  return mayBeAnnotated && isAnnotatedSomewhere(program, name);
}
