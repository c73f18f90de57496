/** From a definition, which outlives edits, to its current syntax and bindings. */
import { bindUnit } from "../binder/bind.ts";
import type { Declaration, Symbols, Unit } from "../binder/model.ts";
import { StaleKeyError } from "../queries/database.ts";
import { defineQuery, sameObject } from "../queries/query.ts";
import type * as ast from "../syntax/ast.ts";
import type { Definition, DefinitionKind } from "../types/definition.ts";
import type { Program } from "./program.ts";

type UnitNode = ast.Module | ast.ClassDef | ast.FunctionDef;

const EMPTY_MODULE: ast.Module = { kind: "Module", start: 0, end: 0, body: [] };

/** Syntax and bindings never depend on types, so these queries are in no cycle and need no seed. */
function syntaxQuery<V>(
  name: string,
  compute: (program: Program, key: Definition) => V,
): (program: Program, key: Definition) => V {
  return defineQuery<Program, Definition, V>({ name, seed: undefined as V, equals: sameObject }, compute);
}

export const nodeOf = syntaxQuery("node", (program, definition): UnitNode => {
  if (definition.kind === "module") {
    const { file } = definition;
    return file.form === "source" || file.form === "stub" ? program.read(file).module : EMPTY_MODULE;
  }
  const { source } = declarationOf(program, definition);
  if (source.kind !== "class" && source.kind !== "function") throw new StaleKeyError(definition.fullName);
  return source.node;
});

export function functionNodeOf(program: Program, fn: Definition): ast.FunctionDef {
  return nodeOf(program, fn) as ast.FunctionDef;
}

/** `undefined` for a class that a call makes, such as a NewType. */
export function classNodeOf(program: Program, cls: Definition): ast.ClassDef | undefined {
  return cls.kind === "class" ? (nodeOf(program, cls) as ast.ClassDef) : undefined;
}

/** An edit replaces a function's body inside its node, so this looks again after every edit to the file. */
export const bodyOf = syntaxQuery("body", (program, fn): ast.FunctionBody => {
  program.read(fn.file);
  return functionNodeOf(program, fn).body;
});

/** The text of a function's body, for a quick look that spares building its syntax. */
export function bodyTextOf(program: Program, fn: Definition): string {
  if (fn.file.origin === "stdlib") return "";
  return program.host.textOf(fn.file, bodyOf(program, fn));
}

export const unitOf = syntaxQuery("unit", (program, owner): Unit => {
  if (owner.kind === "function") bodyOf(program, owner);
  return bindUnit(nodeOf(program, owner), program.host.options.target, owner.isInStub, receiverNameOf(program, owner));
});

/** The name of `self` or `cls`, in a method and in the functions inside it. */
export const receiverNameOf: (program: Program, owner: Definition) => string | undefined = syntaxQuery(
  "receiver",
  (program, owner) => {
    if (owner.kind !== "function") return undefined;
    const { parameters } = functionNodeOf(program, owner);
    if (classOfMethod(owner)) return parameters[0]?.name.text;
    const outer = receiverNameOf(program, owner.parent as Definition);
    return parameters.some(({ name }) => name.text === outer) ? undefined : outer;
  },
);

function tableOf(unit: Unit, kind: DefinitionKind): Symbols {
  if (kind === "attribute") return unit.receiverAttributes;
  return kind === "outer-write" ? unit.outerWrites : unit.scope.symbols;
}

function kindOf({ source }: Declaration): DefinitionKind {
  return source.kind === "class" || source.kind === "function" ? source.kind : "variable";
}

/** The declaration of a class, function, variable, attribute or outer write. */
export function declarationOf(program: Program, definition: Definition): Declaration {
  const { parent, kind, name, ordinal } = definition;
  const declaration = parent && tableOf(unitOf(program, parent), kind).get(name)?.[ordinal];
  if (!declaration || definitionFor(parent, unitOf(program, parent), declaration) !== definition) {
    throw new StaleKeyError(definition.fullName);
  }
  return declaration;
}

/** The inverse of `declarationOf`. A lambda's or comprehension's variable, and most attributes, have no definition. */
export function definitionFor(owner: Definition, unit: Unit, declaration: Declaration): Definition | undefined {
  const { name, ordinal } = declaration;
  if (unit.scope.symbols.get(name)?.[ordinal] === declaration) return owner.child(kindOf(declaration), name, ordinal);
  if (unit.receiverAttributes.get(name)?.[ordinal] === declaration) return owner.child("attribute", name, ordinal);
  if (unit.outerWrites.get(name)?.[ordinal] !== declaration) return undefined;
  const kind = kindOf(declaration);
  return kind === "variable" ? owner.child("outer-write", name, ordinal) : undefined;
}

/** The definition of a `class`, `def` or `type` statement that stands directly in `owner`. */
export function definitionOfStatement(
  owner: Definition,
  unit: Unit,
  node: ast.ClassDef | ast.FunctionDef | ast.TypeAlias,
): Definition | undefined {
  const declaration = unit.declarations.get(node.name);
  return declaration && definitionFor(owner, unit, declaration);
}

/** The functions or classes defined directly in a body, in no particular order. */
export function childrenOf(program: Program, owner: Definition, kind: "function" | "class"): Definition[] {
  const children: Definition[] = [];
  for (const declarations of unitOf(program, owner).scope.symbols.values()) {
    for (const { source, name, ordinal, isDead } of declarations) {
      if (source.kind === kind && !isDead) children.push(owner.child(kind, name, ordinal));
    }
  }
  return children;
}

/** The class that a function is a method of. */
export function classOfMethod(fn: Definition): Definition | undefined {
  return fn.parent?.kind === "class" ? fn.parent : undefined;
}

/** The nearest class that is or contains `definition`. */
export function enclosingClass(definition: Definition | undefined): Definition | undefined {
  let current = definition;
  while (current && current.kind !== "class") current = current.parent;
  return current;
}

/** The call on the right of a definition such as `T = TypeVar("T")`. */
export function callOf(program: Program, definition: Definition): ast.Call | undefined {
  if (definition.kind !== "variable") return undefined;
  const { source } = declarationOf(program, definition);
  return source.kind === "value" && source.value.kind === "Call" ? source.value : undefined;
}

export function keywordArgument(args: readonly ast.Argument[], name: string): ast.Expression | undefined {
  return args.find((argument) => argument.name?.text === name)?.value;
}

export function positionalArguments(args: readonly ast.Argument[]): ast.Expression[] {
  return args.filter((argument) => !argument.name && argument.star === "").map((argument) => argument.value);
}

/** The value of a keyword argument that is written as `True` or `False`. */
export function booleanArgument(args: readonly ast.Argument[], name: string): boolean | undefined {
  const value = keywordArgument(args, name);
  if (value?.kind !== "Constant") return undefined;
  if (value.value === "True") return true;
  return value.value === "False" ? false : undefined;
}
