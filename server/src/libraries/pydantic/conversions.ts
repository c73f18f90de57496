/** What pydantic converts to a field's type when it is not strict. */

import { unfold } from "../../evaluator/annotations/aliases.ts";
import { dataclassOptionsOf } from "../../evaluator/classes/dataclasses.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { enumMembersOf, memberValue } from "../../evaluator/classes/enums.ts";
import { annotatedFieldsOf } from "../../evaluator/classes/fields.ts";
import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { contextFor } from "../../evaluator/context.ts";
import { booleanArgument } from "../../evaluator/definitions.ts";
import { known, stringValueOf } from "../../evaluator/known-types.ts";
import { findMember } from "../../evaluator/members/lookup.ts";
import type { Program } from "../../evaluator/program.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import { defineQuery } from "../../queries/query.ts";
import { ANY, tuple } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { isFixedLength, itemUnion } from "../../types/tuples.ts";
import type { Instance, Type } from "../../types/type.ts";
import { mapUnion, membersOf, union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { lineageOf } from "../common/definitions.ts";
import { modelConfigOf } from "./config.ts";
import { isFromPydantic, markersOf } from "./field-calls.ts";
import { ALL_FIELDS, preValidatedIn, WHOLE_INPUT } from "./validators.ts";

const NUMBER = ["str", "float", "decimal.Decimal"];
const MOMENT = ["str", "float", "datetime.date"];

/** By the class that a field has, or derives from: the others that it takes. */
const SOURCES: Readonly<Record<string, readonly string[]>> = {
  "builtins.bool": ["str", "int"],
  "builtins.int": NUMBER,
  "builtins.float": NUMBER,
  "builtins.complex": ["str"],
  "builtins.str": [],
  "builtins.bytes": ["str", "bytearray"],
  "decimal.Decimal": NUMBER,
  "fractions.Fraction": NUMBER,
  "datetime.date": MOMENT,
  "datetime.time": ["str", "float"],
  "datetime.timedelta": ["str", "float"],
  "uuid.UUID": ["str", "bytes"],
  "pathlib.PurePath": ["str", "os.PathLike"],
  "re.Pattern": ["str"],
  "zoneinfo.ZoneInfo": ["str"],
};

const COLLECTIONS =
  /^(?:builtins\.(?:list|set|frozenset)|collections\.deque|typing\.(?:Mutable)?(?:Sequence|Set)|typing\.AbstractSet)$/;
const CUSTOM_HOOKS = ["__get_pydantic_core_schema__", "__get_validators__"];

/** `type`, with all that is converted to it. */
function withSources(program: Program, type: Type, depth = 0): Type {
  const inner = (part: Type): Type => (depth < 3 ? withSources(program, part, depth + 1) : ANY);
  return mapUnion(unfold(program, type), (member) => {
    if (member.kind === "literal")
      return classDetailsOf(program, member.base.cls).isEnum
        ? union([member, valuesOfEnum(program, member.base.cls)])
        : member;
    if (member.kind === "instance") return union([member, sourcesOf(program, member, inner)]);
    if (member.kind !== "tuple") return member;
    const items = inner(itemUnion(member.elements, ANY));
    return isFixedLength(member)
      ? union([tuple(member.elements.map(inner)), known(program, "list", ANY)])
      : known(program, "typing.Iterable", items);
  });
}

function valuesOfEnum(program: Program, cls: Definition): Type {
  const values = enumMembersOf(program, cls).map(({ value }) =>
    widenFreshLiterals(memberValue(program, cls, value as string)),
  );
  return values.length > 0 && cls.kind === "class" ? union(values) : ANY;
}

function sourcesOf(program: Program, type: Instance, inner: (part: Type) => Type): Type {
  const { cls, args } = type;
  const { isEnum, isTypedDict, isNamedTuple, mro } = classDetailsOf(program, cls);
  const mapping = (value: Type): Type => known(program, "typing.Mapping", ANY, value);
  if (isEnum) return valuesOfEnum(program, cls);
  if (isNamedTuple || mro.some((base) => base.cls.name === "RootModel")) return ANY;
  if (isTypedDict) return type;
  if (dataclassOptionsOf(program, cls)) return hasBeforeValidator(program, cls) ? ANY : mapping(ANY);
  if (CUSTOM_HOOKS.some((name) => findMember(program, cls, name)))
    return isFromPydantic(cls) && /Url$|Dsn$|^Secret(?:Str|Bytes)$/.test(cls.name)
      ? union([known(program, "str"), known(program, "bytes"), ...mro.slice(0, -1)])
      : ANY;
  if (COLLECTIONS.test(cls.fullName)) return known(program, "typing.Iterable", inner(args[0] ?? ANY));
  if (cls.file.origin === "stdlib" && derivesFrom(program, cls, "typing.Mapping"))
    return mapping(inner(args[1] ?? ANY));
  if (cls.module.name === "ipaddress") return union([known(program, "str"), known(program, "int")]);
  const base = mro.find((each) => SOURCES[each.cls.fullName]);
  return base ? union([base, ...(SOURCES[base.cls.fullName] ?? []).map((name) => known(program, name))]) : type;
}

export function hasBeforeValidator(program: Program, cls: Definition): boolean {
  return lineageOf(program, cls).some(
    (base) => !base.isInStub && !isFromPydantic(base) && preValidatedIn(program, base).includes(WHOLE_INPUT),
  );
}

type Mode = "strict" | "lax" | "anything";

const PREPROCESSORS = /^(?:(?:Before|Plain|Wrap)Validator|Json|SkipValidation|ValidateAs|GetPydanticSchema)$/;

/** The modes that fields choose for themselves. */
const ownModesOf = defineQuery<Program, Definition, ReadonlyMap<string, Mode | undefined>>(
  { name: "pydantic-field-modes", seed: new Map() },
  (program, cls) => {
    const ctx = contextFor(program, cls);
    const modes = annotatedFieldsOf(program, cls).map((field): [string, Mode | undefined] => {
      const markers = markersOf(ctx, field);
      if (markers.some(({ name }) => PREPROCESSORS.test(name))) return [field.name, "anything"];
      const choices = markers.map(({ name, args, isInner }) => {
        if (isInner) return undefined;
        return booleanArgument(args, "strict") ?? (name === "Strict" && args.length === 0 ? true : undefined);
      });
      const isStrict = choices.findLast((choice) => choice !== undefined);
      if (isStrict === undefined) return [field.name, undefined];
      return [field.name, isStrict ? "strict" : "lax"];
    });
    return new Map(modes);
  },
);

export function modeOf(program: Program, cls: Definition, name: string): Mode {
  const lineage = lineageOf(program, cls).filter((base) => base.file.origin !== "stdlib" && !isFromPydantic(base));
  const early = lineage.flatMap((base) => preValidatedIn(program, base));
  if (early.some((each) => each === name || each === ALL_FIELDS || each === WHOLE_INPUT)) return "anything";
  const own = lineage
    .map((base) => ownModesOf(program, base))
    .find((modes) => modes.has(name))
    ?.get(name);
  const isStrict =
    modelConfigOf(program, cls).isStrict || program.host.options.libraryOptions?.["pydantic.init-typed"] === true;
  return own ?? (isStrict ? "strict" : "lax");
}

/** What the constructor takes for a field. */
export function inputTypeOf(program: Program, cls: Definition, name: string, type: Type): Type {
  const mode = modeOf(program, cls, name);
  if (mode === "strict") return type;
  return mode === "lax" ? withSources(program, type) : ANY;
}

const TEXT_FORMS: Readonly<Record<string, RegExp>> = {
  "builtins.int": /^\s*[-+]?[\d_]+(?:\.0*)?\s*$/,
  "builtins.float": /^\s*[-+]?(?:[\d_.]+(?:e[-+]?\d+)?|inf(?:inity)?|nan)\s*$/i,
  "builtins.bool": /^(?:[01tfyn]|on|off|true|false|yes|no)$/i,
  "datetime.date": /^\s*[-+]?\d/,
  "datetime.datetime": /^\s*[-+]?\d/,
};

/** Whether a string may become a value of a type. The type of the parameter cannot say so: a string is iterable, and only some spell a number. */
export function mayConvertText(program: Program, given: Type, type: Type): boolean {
  const text = stringValueOf(given);
  return membersOf(unfold(program, type)).some((member) => {
    if (isAssignable(program, given, member)) return true;
    const cls = member.kind === "literal" ? member.base.cls : member.kind === "instance" && member.cls;
    if (!cls || COLLECTIONS.test(cls.fullName)) return false;
    if (text !== undefined && TEXT_FORMS[cls.fullName]) return TEXT_FORMS[cls.fullName]?.test(text);
    if (
      text === undefined ||
      cls.kind !== "class" ||
      !classDetailsOf(program, cls).isEnum ||
      findMember(program, cls, "_missing_")?.owner.isInStub === false
    )
      return isAssignable(program, given, withSources(program, member));
    const values = enumMembersOf(program, cls).map(({ value }) =>
      stringValueOf(memberValue(program, cls, value as string)),
    );
    return values.length === 0 || values.some((value) => value === undefined || value === text);
  });
}
