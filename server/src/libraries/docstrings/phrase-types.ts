/** The type that a phrase in a docstring stands for. */

import { aliasParametersOf } from "../../evaluator/annotations/aliases.ts";
import { CLASS_ALIASES, specialFormOf } from "../../evaluator/annotations/special-forms.ts";
import { withDefaults } from "../../evaluator/annotations/type-arguments.ts";
import { defaultInstance, typeParametersOf } from "../../evaluator/classes/type-parameters.ts";
import { boolLiteral, known, knownClass } from "../../evaluator/known-types.ts";
import { roleOf } from "../../evaluator/names/meaning.ts";
import type { Program } from "../../evaluator/program.ts";
import {
  ANY,
  aliasType,
  callable,
  gradualParameters,
  homogeneousTuple,
  instance,
  literal,
  NONE,
  parameter,
  tuple,
  UNKNOWN,
} from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { classOf, everyMember, union } from "../../types/union.ts";
import { definitionInDocstring } from "./names.ts";
import { type Phrase, parsePhrase } from "./phrases.ts";

/** `undefined` for prose. A part that names nothing is Unknown: "list of nodes" is still a list. */
export function typeOfText(program: Program, owner: Definition, text: string): Type | undefined {
  const phrase = parsePhrase(text);
  const type = phrase ? typeOfPhrase(program, owner, phrase) : UNKNOWN;
  const saysNothing =
    (type !== NONE && everyMember(type, (member) => member === UNKNOWN || member === NONE)) ||
    (type.kind === "tuple" && phrase?.kind === "tuple" && type.elements.every((element) => element === UNKNOWN)) ||
    type.kind === "literal";
  return saysNothing ? undefined : type;
}

function typeOfPhrase(program: Program, owner: Definition, phrase: Phrase): Type {
  const typeOf = (part: Phrase): Type => typeOfPhrase(program, owner, part);
  switch (phrase.kind) {
    case "literal":
      return literal(known(program, typeof phrase.value === "string" ? "str" : "int"), phrase.value, false);
    case "union":
      return union(phrase.items.map(typeOf));
    case "tuple":
      return tupleOf(phrase.items, typeOf);
    case "list":
      return phrase.items.length === 1 && phrase.items[0]?.kind !== "literal"
        ? known(program, "list", ...phrase.items.map(typeOf))
        : UNKNOWN;
    case "name": {
      const { name, args } = phrase;
      if (/^(?:[Nn]one|NoneType)$/.test(name)) return NONE;
      if (name === "True" || name === "False") return boolLiteral(program, name === "True", false);
      const definition = name === "..." ? undefined : definitionInDocstring(program, owner, name);
      return definition ? applied(program, definition, args, typeOf) : UNKNOWN;
    }
  }
}

function tupleOf(items: readonly Phrase[], typeOf: (part: Phrase) => Type): Type {
  const [first] = items;
  if (!first) return homogeneousTuple(UNKNOWN);
  const isOpen = items.some((item) => item.kind === "name" && item.name === "...");
  return isOpen ? homogeneousTuple(items.length === 2 ? typeOf(first) : UNKNOWN) : tuple(items.map(typeOf));
}

function applied(
  program: Program,
  definition: Definition,
  args: readonly Phrase[],
  typeOf: (part: Phrase) => Type,
): Type {
  switch (specialFormOf(definition)) {
    case undefined:
      // Folded, so that it reads as it does in the docstring.
      return roleOf(program, definition) === "alias"
        ? aliasType(definition, withDefaults(program, aliasParametersOf(program, definition), []))
        : instanceOf(program, definition, args, typeOf);
    case "class-alias":
      return instanceOf(program, knownClass(program, CLASS_ALIASES[definition.name] as string), args, typeOf);
    case "Any":
      return ANY;
    case "Optional":
      return union([...(args.length > 0 ? args.map(typeOf) : [UNKNOWN]), NONE]);
    case "Union":
    case "Literal":
      return args.length > 0 ? union(args.map(typeOf)) : UNKNOWN;
    case "Callable": {
      const [taken, given] = args;
      if (args.length !== 2 || !given || !(taken?.kind === "list" || (taken?.kind === "name" && taken.name === "...")))
        return callable(gradualParameters(UNKNOWN), UNKNOWN);
      const parameters =
        taken.kind === "list"
          ? taken.items.map((item) => parameter("", "positional-only", typeOf(item)))
          : gradualParameters();
      return callable(parameters, typeOf(given));
    }
    default:
      return UNKNOWN;
  }
}

function instanceOf(program: Program, cls: Definition, args: readonly Phrase[], typeOf: (part: Phrase) => Type): Type {
  const [first] = args;
  if (!first) return defaultInstance(program, cls);
  if (cls.fullName === "builtins.tuple") return tupleOf(args, typeOf);
  if (cls.fullName === "builtins.type") return classOf(typeOf(first));
  const variables = typeParametersOf(program, cls);
  // "dict of lists" gives the values, and "ndarray of float" nothing that its type parameters could take.
  const isMapping = variables.length === 2 && /dict|map/i.test(cls.name);
  const given = isMapping && args.length === 1 ? [UNKNOWN, typeOf(first)] : args.map(typeOf);
  const fits =
    (given.length === variables.length ||
      (cls.name.endsWith("Generator") && given.length === 1 && variables.length > 0)) &&
    cls.name !== "ndarray";
  return fits && variables.every(({ flavor }) => flavor === "type")
    ? instance(cls, withDefaults(program, variables, given))
    : defaultInstance(program, cls);
}
