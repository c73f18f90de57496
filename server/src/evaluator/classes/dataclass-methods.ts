/** The members that a dataclass gets without writing them: `__init__`, comparisons, `__match_args__` and others. */

import {
  ANY,
  gradualParameters,
  homogeneousTuple,
  NONE,
  parameter,
  selfType,
  tuple,
  UNKNOWN,
} from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Parameter, Type } from "../../types/type.ts";
import { known, strLiteral } from "../known-types.ts";
import type { Program } from "../program.ts";
import type { DataclassField, DataclassOptions, StandardMember } from "./dataclass-model.ts";
import { dataclassFieldsOf } from "./dataclasses.ts";
import { classDetailsOf } from "./details.ts";
import { synthesizedMethod } from "./synthesized-method.ts";
import { genericInstance } from "./type-parameters.ts";

export function dataclassMember(
  program: Program,
  cls: Definition,
  options: DataclassOptions,
  name: string,
): Type | undefined {
  const standard: StandardMember = (wanted, chosen) => standardMember(program, cls, chosen, wanted);
  return options.dialect ? options.dialect.member(program, cls, name, options, standard) : standard(name, options);
}

function standardMember(program: Program, cls: Definition, options: DataclassOptions, name: string): Type | undefined {
  const method = (parameters: readonly Parameter[], returns: Type): Type =>
    synthesizedMethod(cls, name, parameters, returns);
  const initFields = (): DataclassField[] => dataclassFieldsOf(program, cls).filter((field) => field.isInInit);

  switch (name) {
    case "__init__":
      if (!options.init) return undefined;
      return method(
        classDetailsOf(program, cls).hasUnknownBase ? gradualParameters(UNKNOWN) : initParameters(initFields()),
        NONE,
      );
    case "__replace__":
      if (program.host.options.target.version < 313) return undefined;
      return method(
        initFields().map((field) => parameter(field.parameterName, "keyword-only", field.parameterType, true)),
        selfType(cls),
      );
    case "__lt__":
    case "__le__":
    case "__gt__":
    case "__ge__":
      return options.order
        ? method([parameter("other", "positional-only", genericInstance(program, cls))], known(program, "bool"))
        : undefined;
    case "__hash__":
      if (options.unsafeHash || (options.eq && options.frozen)) return method([], known(program, "int"));
      return options.eq ? NONE : undefined;
    case "__match_args__":
      return options.matchArgs
        ? tuple(
            initFields()
              .filter((field) => !field.isKeywordOnly)
              .map((field) => strLiteral(program, field.name, false)),
          )
        : undefined;
    case "__slots__":
      return options.slots ? homogeneousTuple(known(program, "str")) : undefined;
    case "__dataclass_fields__":
      return known(program, "dict", known(program, "str"), known(program, "dataclasses.Field", ANY));
    case "__dataclass_params__":
      return ANY;
    default:
      return undefined;
  }
}

function initParameters(fields: readonly DataclassField[]): Parameter[] {
  return [...fields.filter((field) => !field.isKeywordOnly), ...fields.filter((field) => field.isKeywordOnly)].map(
    (field) =>
      parameter(
        field.parameterName,
        field.isKeywordOnly ? "keyword-only" : "standard",
        field.parameterType,
        field.hasDefault,
      ),
  );
}
