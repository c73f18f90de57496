/** What a field holds on an instance, and what may be assigned to it. */

import { asAncestor, isSubclass } from "../../evaluator/classes/hierarchy.ts";
import { defaultInstance } from "../../evaluator/classes/type-parameters.ts";
import { known } from "../../evaluator/known-types.ts";
import { findMember, memberTypeOf } from "../../evaluator/members/lookup.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import { ANY, guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, union } from "../../types/union.ts";
import { definitionNamed, instanceNamed, instanceOf, lineageOf } from "../common/definitions.ts";
import { customizes, FIELD, isDjangos, isModel } from "./classes.ts";
import { COMPUTED, type Field, fieldsOf, hasKeyColumn, USER_MODEL } from "./fields.ts";
import { factsOf } from "./meta.ts";
import { allModels, targetOf, userModelOf } from "./registry.ts";

const LAZY_TEXT = "django.utils.functional.Promise";
const NUMBERS = ["float", "decimal.Decimal", "str"];
const TEXTS = [...NUMBERS, "uuid.UUID", "os.PathLike", LAZY_TEXT];

/** By field class: the class of its value, and then the others that Django converts. With no others, it takes anything. */
const VALUES: Readonly<Record<string, readonly string[]>> = {
  CharField: ["str", ...TEXTS],
  TextField: ["str", ...TEXTS],
  FilePathField: ["str", ...TEXTS],
  GenericIPAddressField: ["str"],
  IntegerField: ["int", ...NUMBERS],
  FloatField: ["float", ...NUMBERS],
  DecimalField: ["decimal.Decimal", ...NUMBERS],
  BooleanField: ["bool", "int", "str"],
  DateTimeField: ["datetime.datetime", "datetime.date", "str"],
  DateField: ["datetime.date", "str"],
  TimeField: ["datetime.time", "datetime.datetime", "str"],
  DurationField: ["datetime.timedelta", "str"],
  UUIDField: ["uuid.UUID", "str", "int"],
  BinaryField: ["bytes", "bytearray", "memoryview", "str"],
  ImageField: ["django.db.models.fields.files.ImageFieldFile"],
  FileField: ["django.db.models.fields.files.FieldFile"],
};

/** A field class that has one of these may hold something else than its base does. */
const CONVERTERS = ["from_db_value", "to_python", "descriptor_class", "contribute_to_class", "attr_class"];

export interface FieldValue {
  readonly type: Type;
  readonly accepts: Type;
}

const UNKNOWN_VALUE: FieldValue = { type: UNKNOWN, accepts: UNKNOWN };

function typeNamed(program: Program, name: string): Type {
  return name.startsWith("django.") ? instanceNamed(program, name) : known(program, name);
}

function valueOfClass(program: Program, cls: Definition | undefined, inner?: Definition): FieldValue {
  if (cls?.kind !== "class") return UNKNOWN_VALUE;
  const stock = lineageOf(program, cls)
    .filter(isDjangos)
    .map(({ name }) => name);
  const names = stock
    .map((name) => VALUES[name])
    .find(Boolean)
    ?.map((name) => typeNamed(program, name));
  const [type = UNKNOWN, ...others] = names ?? [];
  if (CONVERTERS.some((name) => customizes(program, cls, name)))
    return { type: statedValue(program, cls) ?? guessed(type), accepts: UNKNOWN };
  if (stock.includes("GeneratedField")) return valueOfClass(program, inner);
  if (stock.includes("ArrayField"))
    return { type: known(program, "list", valueOfClass(program, inner).type), accepts: UNKNOWN };
  if (!names) return { type: statedValue(program, cls) ?? ANY, accepts: UNKNOWN };
  const expression = instanceNamed(program, "django.db.models.expressions.Combinable");
  return { type, accepts: others.length > 0 && isDjangos(cls) ? union([type, ...others, expression]) : UNKNOWN };
}

/** What a custom field's annotations say: the result of `from_db_value`, or the arguments of `Field[...]`. */
function statedValue(program: Program, cls: Definition): Type | undefined {
  const converter = customizes(program, cls, "from_db_value") ? findMember(program, cls, "from_db_value") : undefined;
  const method = converter && memberTypeOf(program, converter);
  if (method?.kind === "function" && method.returns.kind !== "inferred-return")
    return filterUnion(eraseVariables(method.returns), (member) => member !== NONE);
  const [self, base] = [defaultInstance(program, cls), definitionNamed(program, FIELD)];
  const stated = self.kind === "instance" && base ? asAncestor(program, self, base)?.args[1] : undefined;
  return stated?.kind === "instance" && stated.cls.file.origin !== "stdlib" ? stated : undefined;
}

function orNone({ type, accepts }: FieldValue, { isNullable, isPrimaryKey }: Field): FieldValue {
  const isFile = type.kind === "instance" && isDjangos(type.cls) && type.cls.name.endsWith("FieldFile");
  return {
    type: isNullable && !isFile && type.kind !== "any" ? union([type, NONE]) : type,
    // A key is set to None to save a copy.
    accepts: isNullable || isPrimaryKey ? union([accepts, NONE]) : accepts,
  };
}

/** Where no settings name the user model, it is probably Django's, and may be any other. */
export function userType(program: Program): Type {
  const model = userModelOf(program);
  return model ? instanceOf(program, model) : guessed(instanceNamed(program, "django.contrib.auth.models.User"));
}

export function targetType(program: Program, model: Definition, field: Field): Type {
  return field.to === USER_MODEL ? userType(program) : instanceOf(program, targetOf(program, model, field));
}

/** For a field of `model` that holds one value or one object. */
export function valueOfField(program: Program, model: Definition, field: Field): FieldValue {
  if (!hasKeyColumn(field))
    return field.kind === "value" ? orNone(valueOfClass(program, field.cls, field.innerClass), field) : UNKNOWN_VALUE;
  const type = targetType(program, model, field);
  const target = targetOf(program, model, field);
  // Django takes an instance of the table, whichever proxy the field names.
  const isExact = target !== undefined && !factsOf(program, target).isProxy;
  return orNone({ type, accepts: isExact ? instanceOf(program, widestNameFor(program, target)) : UNKNOWN }, field);
}

/** A model, or the abstract base that nothing else derives from, whose `self` can only be that model. */
const widestNameFor = defineQuery<Program, Definition, Definition | undefined>(
  { name: "django-sole-base", seed: undefined },
  (program, model) => {
    const [, base] = lineageOf(program, model);
    if (!base || !isModel(program, base) || !factsOf(program, base).isAbstract) return model;
    const isShared = allModels(program).some(
      (other) => other !== base && isSubclass(program, other, base) && !isSubclass(program, other, model),
    );
    return isShared ? model : base;
  },
);

/** The value of the `_id` attribute of a relation. */
export function keyOfRelation(
  program: Program,
  model: Definition,
  field: Field,
  seen: readonly Field[] = [],
): FieldValue {
  const target = seen.includes(field) || field.toField === COMPUTED ? undefined : targetOf(program, model, field);
  if (!target) return UNKNOWN_VALUE;
  const { type } = keyOfModel(program, target, field.toField, [...seen, field]);
  return orNone({ type, accepts: UNKNOWN }, field);
}

export function primaryKeyOf(program: Program, model: Definition): Field | undefined {
  return [...fieldsOf(program, model).values()].findLast(({ isPrimaryKey }) => isPrimaryKey);
}

export function keyOfModel(
  program: Program,
  model: Definition,
  name?: string,
  seen: readonly Field[] = [],
): FieldValue {
  const fields = fieldsOf(program, model);
  const key = name === undefined ? (primaryKeyOf(program, model) ?? fields.get("id")) : fields.get(name);
  if (key) return hasKeyColumn(key) ? keyOfRelation(program, model, key, seen) : valueOfField(program, model, key);
  return factsOf(program, model).isOpen ? UNKNOWN_VALUE : { type: known(program, "int"), accepts: UNKNOWN };
}

/** Whether look-ups on a field are only those that Django itself registers. */
export function hasPlainLookups(program: Program, { cls }: Field): boolean {
  return cls !== undefined && isDjangos(cls) && lineageOf(program, cls).some(({ name }) => Object.hasOwn(VALUES, name));
}
