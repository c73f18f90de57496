/** How much of a module's code has types, and where they come from. */

import type { Declaration } from "../binder/model.ts";
import { contextFor, type Program } from "../evaluator/surface/context.ts";
import { inferDeclaration } from "../evaluator/surface/flow.ts";
import { functionFactsOf, hasReceiver, headerOf, returnTypeOf, signatureOf } from "../evaluator/surface/functions.ts";
import { functionNodeOf, unitOf } from "../evaluator/surface/names.ts";
import type { ModuleFile } from "../modules/module-file.ts";
import { checkBody } from "../rules/bodies.ts";
import type * as ast from "../syntax/ast.ts";
import { UNKNOWN } from "../types/constructors.ts";
import type { Definition } from "../types/definition.ts";
import type { Type } from "../types/type.ts";
import { someMember } from "../types/union.ts";

export type Origin = "annotated" | "inferred" | "unknown";
export type Tally = Record<Origin, number>;

export const SUBJECTS = ["parameters", "results", "expressions"] as const;
export type Coverage = Record<(typeof SUBJECTS)[number], Tally>;

export function emptyCoverage(): Coverage {
  const tally = (): Tally => ({ annotated: 0, inferred: 0, unknown: 0 });
  return { parameters: tally(), results: tally(), expressions: tally() };
}

export function coverageOf(program: Program, file: ModuleFile): Coverage {
  const coverage = emptyCoverage();
  const isInAnnotation = new Uint8Array(program.read(file).text.length);
  const bodies = [program.moduleOf(file)];
  for (const owner of bodies) {
    const isFunction = owner.kind === "function";
    if (isFunction) countSignature(program, owner, coverage);
    if (isFunction && functionFactsOf(program, owner).skipsChecks) continue;
    const types = new Map<ast.Node, Type>();
    const recordType = (node: ast.Node, type: Type): void => void types.set(node, type);
    for (const child of checkBody(program, owner, { report() {}, unreachable() {}, recordType })) bodies.push(child);
    const isAnnotated = isFunction && hasAnnotations(functionNodeOf(program, owner));
    const { declarations } = unitOf(program, owner);
    for (const { start, end } of [...declarations.values()].flatMap(annotationsOf)) isInAnnotation.fill(1, start, end);
    for (const [node, type] of types) {
      if (SELF_EVIDENT.has(node.kind) || isInAnnotation[node.start]) continue;
      coverage.expressions[originOf(type, isAnnotated || declarations.get(node)?.annotation !== undefined)]++;
    }
  }
  return coverage;
}

/** Counting these would flatter a module of tables and docstrings. */
const SELF_EVIDENT = new Set<ast.Node["kind"]>(["String", "Number", "Constant"]);

function annotationsOf({ annotation, source }: Declaration): ast.Expression[] {
  const written =
    source.kind === "function"
      ? [...source.node.parameters.map((each) => each.annotation), source.node.returns]
      : [annotation];
  return written.filter((node) => node !== undefined);
}

function hasAnnotations({ parameters, returns }: ast.FunctionDef): boolean {
  return returns !== undefined || parameters.some(({ annotation }) => annotation);
}

/** `list[Unknown]` is known, since what is done with the list is checked. */
function originOf(type: Type, isAnnotated: boolean): Origin {
  if (someMember(type, (member) => member.kind === "any" && member.isUnknown)) return "unknown";
  return isAnnotated ? "annotated" : "inferred";
}

function countSignature(program: Program, fn: Definition, { parameters, results }: Coverage): void {
  const node = functionNodeOf(program, fn);
  const header = headerOf(program, fn);
  const ctx = contextFor(program, fn);
  for (const [i, { name, annotation, category }] of node.parameters.entries()) {
    if (i === 0 && !category.endsWith("star") && hasReceiver(program, fn)) continue;
    // The name of `*args` holds a tuple, which would hide that its values are unknown.
    const declaration =
      annotation || category.endsWith("star") ? undefined : ctx.unit.scope.symbols.get(name.text)?.[0];
    const type = declaration ? inferDeclaration(ctx, declaration) : header.parameters[i]?.type;
    parameters[originOf(type ?? UNKNOWN, annotation !== undefined)]++;
  }
  const isAnnotated = node.returns !== undefined || (fn.name === "__init__" && hasAnnotations(node));
  results[originOf(header.returns ?? returnTypeOf(program, signatureOf(program, fn)), isAnnotated)]++;
}
