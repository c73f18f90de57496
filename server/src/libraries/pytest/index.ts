import type { Library } from "../../evaluator/library.ts";
import {
  availableFixtures,
  fixtureOfParameter,
  fixtureParameterType,
  TEST_MODULE,
  valueOfFixture,
} from "./fixtures.ts";

export const pytest: Library = {
  packages: ["pytest", "_pytest", "pytest_asyncio"],
  claims: (_, module) => TEST_MODULE.test(module.name),
  ignoresAnnotations: true,
  passedArgument: fixtureParameterType,
  completions: (program, { owner }) =>
    [...availableFixtures(program, owner)].map(([name, definition]) => ({
      name,
      definition,
      type: () => valueOfFixture(program, definition),
    })),
  definition: (program, { owner, index }) => fixtureOfParameter(program, owner, index),
};
