import type { Library } from "../../evaluator/library.ts";
import {
  availableFixtures,
  fixtureOfParameter,
  fixtureParameterType,
  TEST_MODULE,
  valueOfFixture,
} from "./fixtures.ts";
import { checkParametrize, namesInParametrize, parametrizedType } from "./parametrize.ts";

export const pytest: Library = {
  packages: ["pytest", "_pytest", "pytest_asyncio"],
  claims: (_, module) => TEST_MODULE.test(module.name),
  ignoresAnnotations: true,
  passedArgument: (program, fn, index) =>
    parametrizedType(program, fn, index) ?? fixtureParameterType(program, fn, index),
  checkBody: checkParametrize,
  namesIn: (ctx, node) => (node.kind === "Call" ? namesInParametrize(ctx, node) : undefined),
  completions: (program, { owner }) =>
    [...availableFixtures(program, owner)].map(([name, definition]) => ({
      name,
      definition,
      type: () => valueOfFixture(program, definition),
    })),
  definition: (program, { owner, index }) => fixtureOfParameter(program, owner, index),
};
