/** Finds the docstring of an entity: its own, its source's when it is in a stub, or that of what it overrides. */

import type { Program } from "../../evaluator/surface/context.ts";
import { askLibraries } from "../../evaluator/surface/libraries.ts";
import { nodeOf } from "../../evaluator/surface/names.ts";
import { docstringOf, withoutMargin } from "../../syntax/docstrings/docstring.ts";
import { pathTo } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { type Binding, bindingsOf, type Entity, inSource, overriddenBy, symbolOf } from "../names/entity.ts";
import { renderDocstring, renderParameterDoc, type TextFormat } from "./render.ts";

/** By convention, a string that follows an assignment describes the variable. */
function stringAfter(program: Program, { owner, declaration }: Binding): string | undefined {
  const path = pathTo(program.host.load(owner.file).module, declaration.target.start);
  const index = path.findLastIndex(
    ({ kind }) => kind === "Assign" || kind === "AnnotatedAssign" || kind === "TypeAlias",
  );
  const [block, statement] = [path[index - 1], path[index]];
  if (!block || !statement || !("body" in block) || block.kind === "Lambda") return undefined;
  const statements = block.kind === "FunctionDef" ? block.body.statements : block.body;
  const next = statements.find(({ start }) => start >= statement.end);
  return next?.kind === "ExpressionStatement" && next.value.kind === "String" ? next.value.value : undefined;
}

function ownDocstring(program: Program, entity: Entity): string | undefined {
  if (entity.kind === "module") return docstringOf(nodeOf(program, entity));
  for (const binding of bindingsOf(program, entity)) {
    const { source } = binding.declaration;
    const found =
      source.kind === "function" || source.kind === "class" ? docstringOf(source.node) : stringAfter(program, binding);
    if (found) return found;
  }
  return undefined;
}

export function docstringFor(program: Program, entity: Entity): string | undefined {
  for (const candidate of [entity, ...overriddenBy(program, entity)]) {
    const own = ownDocstring(program, candidate);
    const source = own ? undefined : inSource(program, candidate);
    const found =
      own ||
      (source && ownDocstring(program, source)) ||
      (candidate.kind !== "inner" &&
        askLibraries(program, candidate, (library) => library.docstring?.(program, candidate)));
    if (found) return withoutMargin(found);
  }
  return undefined;
}

/** The docstrings that may describe a call of a function, best first. An overload may have its own. */
export function callDocstrings(program: Program, fn: Definition): string[] {
  const own = fn.kind === "function" ? docstringOf(nodeOf(program, fn)) : undefined;
  const docstring = own ? withoutMargin(own) : docstringFor(program, symbolOf(fn));
  const cls = fn.name === "__init__" || fn.name === "__new__" ? fn.parent : undefined;
  return [cls?.kind === "class" ? docstringFor(program, symbolOf(cls)) : undefined, docstring].flatMap(
    (each) => each ?? [],
  );
}

export function parameterDocumentation(
  program: Program,
  fn: Definition,
  name: string,
  format: TextFormat,
): string | undefined {
  return callDocstrings(program, fn)
    .map((docstring) => renderParameterDoc(docstring, name, format))
    .find(Boolean);
}

export function documentationOf(program: Program, entity: Entity, format: TextFormat): string | undefined {
  const isParameter = bindingsOf(program, entity)[0]?.declaration.source.kind === "parameter";
  if (isParameter && entity.kind === "symbol" && entity.parent)
    return parameterDocumentation(program, entity.parent, entity.name, format);
  const docstring = docstringFor(program, entity);
  return docstring && renderDocstring(docstring, format);
}
