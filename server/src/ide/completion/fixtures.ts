import { availableFixtures, valueOfFixture } from "../../evaluator/libraries/pytest.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Site } from "../context/site.ts";
import { documentationOf } from "../docstrings/documentation.ts";
import { symbolOf } from "../names/entity.ts";
import { typeText } from "../reading/describe.ts";
import { type Completion, Rank, rankByPrivacy } from "./item.ts";

/** Among a test's parameters: the pytest fixtures that it does not ask for yet. */
export function fixtureCompletions({ program, definition, node }: Site<ast.FunctionDef>, offset: number): Completion[] {
  const taken = node.parameters.flatMap(({ name }) => (name.start <= offset && offset <= name.end ? [] : name.text));
  const fixtures = definition ? [...availableFixtures(program, definition)] : [];
  return fixtures
    .filter(([name]) => !taken.includes(name))
    .map(([name, fixture]) => ({
      label: name,
      kind: "parameter",
      rank: rankByPrivacy(name, fixture.file.origin === "project" ? Rank.Local : Rank.Enclosing),
      details: (format) => ({
        declaration: `${name}: ${typeText(program, valueOfFixture(program, fixture))}`,
        documentation: documentationOf(program, symbolOf(fixture), format),
      }),
    }));
}
