import type { DataclassDialect } from "../../evaluator/classes/dataclass-model.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { synthesizedMethod } from "../../evaluator/classes/synthesized-method.ts";
import { known } from "../../evaluator/known-types.ts";
import type { Library } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import { ANY, NONE, parameter } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { modelConfigOf } from "./config.ts";
import { isFromPydantic, isModel, modelParameters, pydanticFields } from "./models.ts";

export const pydantic: Library = {
  packages: ["pydantic", "pydantic_settings"],
  dataclassOptions(program, cls, { options, isTransform }) {
    if (!isTransform || !isFromPydantic(options.maker)) return undefined;
    const frozen = isModel(options) ? modelConfigOf(program, cls).isFrozen === true : options.frozen;
    return { ...options, dialect: DIALECT, frozen };
  },
};

const DIALECT: DataclassDialect = {
  fields: (ctx, options, standard) => pydanticFields(ctx, options, standard()),
  movesRedeclaredFields: false,
  member(program, cls, name, options, standard) {
    if (!isModel(options)) return standard(name, options);
    switch (name) {
      case "__init__": {
        if (!options.init || classDetailsOf(program, cls).hasUnknownBase) return standard(name, options);
        const parameters = modelParameters(program, cls);
        return parameters && synthesizedMethod(cls, name, parameters, NONE);
      }
      case "__getattr__":
      case "__setattr__":
        return modelConfigOf(program, cls).allowsExtra ? extraAccessor(program, cls, name) : undefined;
      case "__dataclass_fields__":
        return undefined;
      default:
        return standard(name, options);
    }
  },
};

function extraAccessor(program: Program, cls: Definition, name: "__getattr__" | "__setattr__"): Type {
  const key = parameter("name", "positional-only", known(program, "str"));
  return name === "__getattr__"
    ? synthesizedMethod(cls, name, [key], ANY)
    : synthesizedMethod(cls, name, [key, parameter("value", "positional-only", ANY)], NONE);
}
