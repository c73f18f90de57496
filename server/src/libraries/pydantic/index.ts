import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallResult } from "../../evaluator/calls/model.ts";
import type { DataclassDialect } from "../../evaluator/classes/dataclass-model.ts";
import { dataclassOptionsOf } from "../../evaluator/classes/dataclasses.ts";
import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { classBehind } from "../../evaluator/classes/hierarchy.ts";
import { synthesizedMethod } from "../../evaluator/classes/synthesized-method.ts";
import type { Context } from "../../evaluator/context.ts";
import { known } from "../../evaluator/known-types.ts";
import type { Library, LibraryCall } from "../../evaluator/library.ts";
import type { Program } from "../../evaluator/program.ts";
import { lastName } from "../../syntax/last-name.ts";
import { ANY, classObject, NONE, parameter, property } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { syntaxOf } from "../common/written-names.ts";
import {
  callField,
  fieldsOfCreatedModel,
  memberOfCreatedModel,
  problemsOfConstruction,
  typeMadeByPydantic,
} from "./calls.ts";
import { modelConfigOf } from "./config.ts";
import { isFromPydantic } from "./field-calls.ts";
import { isModel, modelParameters, pydanticFields } from "./models.ts";
import { checkValidators, makesClassMethod, namesInValidator } from "./validators.ts";

export const pydantic: Library = {
  packages: ["pydantic", "pydantic_settings"],
  dataclassOptions(program, cls, { options, isTransform }) {
    if (!isTransform || !isFromPydantic(options.maker)) return undefined;
    const frozen = isModel(options) ? modelConfigOf(program, cls).isFrozen === true : options.frozen;
    return { ...options, dialect: DIALECT, frozen };
  },
  callResult,
  // `computed_field` wraps a plain method in a property.
  decoratedType: ({ program }, { calleeNode, args }) =>
    lastName(calleeNode.kind === "Call" ? calleeNode.callee : calleeNode) === "computed_field" &&
    args[0]?.type.kind === "function"
      ? property(known(program, "property"), args[0].type, undefined, undefined)
      : undefined,
  makesClassMethod,
  typeMadeBy: (ctx, call, callee, attribute) =>
    attribute || !isFromPydantic(callee) ? undefined : typeMadeByPydantic(ctx, call, callee),
  managedMember: (_, cls, name) => memberOfCreatedModel(cls, name),
  madeMemberNames: (_, cls) => fieldsOfCreatedModel(cls)?.keys() ?? [],
  checkBody(ctx) {
    if (ctx.owner.kind === "class" && dataclassOptionsOf(ctx.program, ctx.owner)?.dialect === DIALECT)
      checkValidators(ctx);
  },
  namesIn: (ctx, node) => (node.kind === "Call" ? namesInValidator(ctx, node) : undefined),
};

function callResult(ctx: Context, call: LibraryCall, result: CallResult): CallResult | undefined {
  const { program } = ctx;
  const { callee, args } = call;
  const fn = signaturesOf(callee)[0]?.definition;
  if (fn && isFromPydantic(fn)) {
    if (fn.name === "Field") return result.problems.length > 0 ? callField(program, call) : undefined;
    const made = fn.name === "create_model" ? typeMadeByPydantic(ctx, syntaxOf(call), fn) : undefined;
    return made && { ...result, type: classObject(made, "exact") };
  }
  const cls =
    ctx.sink && callee.kind === "class" && result.problems.length === 0 ? classBehind(program, callee)?.cls : undefined;
  const options = cls && dataclassOptionsOf(program, cls);
  const isChecked = cls && options?.dialect === DIALECT && options.init && !classDetailsOf(program, cls).hasUnknownBase;
  return isChecked ? { ...result, problems: problemsOfConstruction(program, cls, args) } : undefined;
}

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
