import { librariesOf } from "../../evaluator/surface/libraries.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Site } from "../context/site.ts";
import { documentationOf } from "../docstrings/documentation.ts";
import { symbolOf } from "../names/entity.ts";
import { typeText } from "../reading/describe.ts";
import { type Completion, Rank, rankByPrivacy } from "./item.ts";

/** Among a function's parameters: the names that a library would pass, and that it does not ask for yet. */
export function parameterCompletions(
  { program, definition: owner, node }: Site<ast.FunctionDef>,
  offset: number,
): Completion[] {
  if (!owner) return [];
  const index = node.parameters.findIndex(({ name }) => name.start <= offset && offset <= name.end);
  const taken = node.parameters.flatMap(({ name }, i) => (i === index ? [] : name.text));
  return librariesOf(program, owner)
    .flatMap((library) => library.completions?.(program, { kind: "parameter", owner, index }) ?? [])
    .filter(({ name }) => !taken.includes(name))
    .map(({ name, definition, type }) => ({
      label: name,
      kind: "parameter",
      rank: rankByPrivacy(name, definition.file.origin === "project" ? Rank.Local : Rank.Enclosing),
      details: (format) => ({
        declaration: `${name}: ${typeText(program, type())}`,
        documentation: documentationOf(program, symbolOf(definition), format),
      }),
    }));
}
