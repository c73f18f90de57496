/** Imports and local variables that nothing reads. It goes by names alone, and so errs towards "used". */

import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type * as ast from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { forEachChild, forEachHeaderChild } from "../../syntax/walk.ts";

interface Usage {
  /** The names that are read in a body or below it. */
  readonly read: Set<string>;
  readonly unused: readonly (ast.Name | ast.Identifier)[];
}

/** A longer string is no quoted annotation or entry of `__all__`. */
const MAX_QUOTED_LENGTH = 300;

const usages = new WeakMap<ast.FunctionBody, Usage>();

const nameOf = (node: ast.Name | ast.Identifier): string => (node.kind === "Name" ? node.id : node.text);

/** `import a as a` says that the name is there for others. */
function importedNames(node: ast.Import | ast.ImportFrom): ast.Identifier[] {
  if (node.kind === "Import") {
    return node.modules.flatMap(({ path: [first], alias }) =>
      alias?.text === first?.text ? [] : (alias ?? first ?? []),
    );
  }
  if (node.path[0]?.text === "__future__") return [];
  return node.names.flatMap(({ name, alias }) => (alias?.text === name.text ? [] : (alias ?? name)));
}

function usageOf(statements: readonly ast.Statement[], isFunction: boolean): Usage {
  const read = new Set<string>();
  const bound: (ast.Name | ast.Identifier)[] = [];
  const below: (ast.Name | ast.Identifier)[] = [];
  let classDepth = 0;

  function visit(node: ast.Node): void {
    if (node.kind === "ExpressionStatement" && node.value.kind === "String") return;
    if (node.kind === "Name") read.add(node.id);
    else if (node.kind === "String") {
      if (node.value.length <= MAX_QUOTED_LENGTH)
        for (const word of node.value.split(/[^\p{ID_Continue}]+/u)) read.add(word);
    } else if (node.kind === "Global" || node.kind === "Nonlocal") {
      for (const { text } of node.names) read.add(text);
    } else if (node.kind === "Import" || node.kind === "ImportFrom") {
      if (classDepth === 0) bound.push(...importedNames(node));
    } else if (node.kind === "FunctionDef") visitFunction(node);
    else if (node.kind === "Assign" || node.kind === "AnnotatedAssign") visitAssignment(node);
    else {
      classDepth += Number(node.kind === "ClassDef");
      forEachChild(node, visit);
      classDepth -= Number(node.kind === "ClassDef");
    }
  }

  function visitFunction(node: ast.FunctionDef): void {
    forEachHeaderChild(node, visit);
    const usage = usages.get(node.body) ?? usageOf(node.body.statements, true);
    usages.set(node.body, usage);
    for (const name of usage.read) read.add(name);
    below.push(...usage.unused);
  }

  function visitAssignment(node: ast.Assign | ast.AnnotatedAssign): void {
    const targets = node.kind === "Assign" ? node.targets : [node.target];
    forEachChild(node, (child) => {
      if (child.kind !== "Name" || !targets.includes(child)) visit(child);
      else if (isFunction && classDepth === 0) bound.push(child);
    });
  }

  for (const statement of statements) visit(statement);
  const isUnused = (name: string): boolean => /^[^_]/.test(name) && !read.has(name) && !read.has("locals");
  return { read, unused: [...bound.filter((node) => isUnused(nameOf(node))), ...below] };
}

export function unusedIn(file: ModuleFile, { module }: ParsedFile): Diagnostic[] {
  if (file.form === "stub") return [];
  return usageOf(module.body, false).unused.flatMap((node): Diagnostic[] => {
    const rule = node.kind === "Name" ? "unused-variable" : "unused-import";
    // A package's imports are often there for others.
    if (rule === "unused-import" && file.isPackage) return [];
    return [{ rule, at: node, message: `"${nameOf(node)}" is not used` }];
  });
}
