import type { Program } from "../../evaluator/surface/context.ts";
import { librariesOf, type OfferedName } from "../../evaluator/surface/libraries.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Site } from "../context/site.ts";
import { documentationOf } from "../docstrings/documentation.ts";
import { symbolOf } from "../names/entity.ts";
import { typeText } from "../reading/describe.ts";
import { lineBefore } from "../text-edit.ts";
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
    .map((offer) => offered(program, offer, "parameter", isOurs(offer) ? Rank.Local : Rank.Enclosing));
}

/** In a string or a keyword that a library reads names out of: those that could stand at the cursor. */
export function writtenNameCompletions(site: Site, offset: number): Completion[] {
  const written = site.namesAround(offset).find(({ start, end }) => start <= offset && offset <= end);
  if (!written) return [];
  // Editors complete whole words, and in `herd__name` the name is only the end of one.
  const before = /\p{XID_Continue}*$/u.exec(lineBefore(site.scope.text, written.start))?.[0] ?? "";
  return written
    .options()
    .map((offer) => ({ ...offered(site.program, offer, "field", Rank.KeywordArgument), label: before + offer.name }));
}

function isOurs({ definition }: OfferedName): boolean {
  return definition?.file.origin === "project";
}

function offered(
  program: Program,
  { name, definition, type }: OfferedName,
  kind: Completion["kind"],
  rank: Rank,
): Completion {
  return {
    label: name,
    kind,
    rank: rankByPrivacy(name, rank),
    details: (format) => ({
      declaration: `${name}: ${typeText(program, type())}`,
      documentation: definition && documentationOf(program, symbolOf(definition), format),
    }),
  };
}
