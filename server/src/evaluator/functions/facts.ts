/** What a function's decorators and body say about it, without any inference. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { isEllipsis } from "../annotations/type-arguments.ts";
import type { TransformOptions } from "../classes/dataclass-model.ts";
import {
  classFactsOf,
  type Decorator,
  deprecationIn,
  findDecorator,
  resolveDecorators,
  transformIn,
} from "../classes/facts.ts";
import { headerContext } from "../context.ts";
import { bodyOf, bodyTextOf, classOfMethod, functionNodeOf, unitOf } from "../definitions.ts";
import { askLibraries } from "../library-dispatch.ts";
import { declarationsOf, definitionIn, symbolFor } from "../names/symbols.ts";
import type { Program } from "../program.ts";

export interface FunctionFacts {
  readonly binding: "function" | "static" | "class";
  readonly isAbstract: boolean;
  readonly isOverload: boolean;
  readonly isFinal: boolean;
  readonly isOverride: boolean;
  readonly skipsChecks: boolean;
  readonly deprecation: string | undefined;
  readonly transform: TransformOptions | undefined;
}

/** Decorators that only mark a function. `functionFactsOf` reads them, and they leave its type alone. */
export const MARKER_DECORATORS: ReadonlySet<string> = new Set([
  "builtins.staticmethod",
  "builtins.classmethod",
  "abc.abstractmethod",
  "abc.abstractstaticmethod",
  "abc.abstractclassmethod",
  "typing.overload",
  "typing.final",
  "typing.override",
  "typing.no_type_check",
  "typing.type_check_only",
  "typing.deprecated",
  "warnings.deprecated",
  "typing.dataclass_transform",
]);

const PLAIN: FunctionFacts = {
  binding: "function",
  isAbstract: false,
  isOverload: false,
  isFinal: false,
  isOverride: false,
  skipsChecks: false,
  deprecation: undefined,
  transform: undefined,
};

function bindingOf(fn: Definition, decorators: readonly Decorator[]): FunctionFacts["binding"] {
  if (!classOfMethod(fn)) return "function";
  if (fn.name === "__new__" || findDecorator(decorators, "builtins.staticmethod", "abc.abstractstaticmethod"))
    return "static";
  if (fn.name === "__init_subclass__" || fn.name === "__class_getitem__") return "class";
  return findDecorator(decorators, "builtins.classmethod", "abc.abstractclassmethod") ? "class" : "function";
}

function isClassMethodByLibrary(program: Program, node: ast.FunctionDef, decorators: readonly Decorator[]): boolean {
  return decorators.some(
    ({ definition, args }) =>
      definition &&
      askLibraries(program, definition.module, (library) => library.makesClassMethod?.(definition, args, node)),
  );
}

export const functionFactsOf = defineQuery<Program, Definition, FunctionFacts>(
  { name: "function-facts", seed: PLAIN },
  (program, fn) => {
    const node = functionNodeOf(program, fn);
    const cls = fn.isInStub ? undefined : classOfMethod(fn);
    const inSkippedClass = cls !== undefined && classFactsOf(program, cls).skipsChecks;
    if (node.decorators.length === 0 && !inSkippedClass && bindingOf(fn, []) === "function") return PLAIN;
    const ctx = headerContext(program, fn);
    const decorators = resolveDecorators(ctx, node.decorators);
    const has = (...fullNames: string[]): boolean => findDecorator(decorators, ...fullNames) !== undefined;
    return {
      binding: cls && isClassMethodByLibrary(program, node, decorators) ? "class" : bindingOf(fn, decorators),
      isAbstract: has(
        "abc.abstractmethod",
        "abc.abstractproperty",
        "abc.abstractstaticmethod",
        "abc.abstractclassmethod",
      ),
      isOverload: has("typing.overload"),
      isFinal: has("typing.final"),
      isOverride: has("typing.override"),
      skipsChecks: inSkippedClass || has("typing.no_type_check"),
      deprecation: deprecationIn(decorators),
      transform: transformIn(ctx, decorators),
    };
  },
);

/** All the `def`s of a function's name in its scope, in order: overloads, accessors and redefinitions. */
export const namesakesOf = defineQuery<Program, Definition, readonly Definition[]>(
  { name: "namesakes", seed: [] },
  (program, fn) => {
    const symbol = symbolFor(fn.parent as Definition, fn.name);
    return declarationsOf(program, symbol)
      .filter(({ source }) => source.kind === "function")
      .map((other) => definitionIn(program, symbol, other));
  },
);

/** `dataclass_transform` may stand on any one overload. */
export function transformOfFunction(program: Program, fn: Definition): TransformOptions | undefined {
  return namesakesOf(program, fn)
    .map((other) => functionFactsOf(program, other).transform)
    .find((transform) => transform);
}

export const isGenerator = defineQuery<Program, Definition, boolean>(
  { name: "is-generator", seed: false },
  (program, fn) => bodyTextOf(program, fn).includes("yield") && unitOf(program, fn).yields.length > 0,
);

function withoutDocstring(statements: readonly ast.Statement[]): readonly ast.Statement[] {
  const [first] = statements;
  return first?.kind === "ExpressionStatement" && first.value.kind === "String" ? statements.slice(1) : statements;
}

export function isEllipsisStatement(statement: ast.Statement): boolean {
  return statement.kind === "ExpressionStatement" && isEllipsis(statement.value);
}

export function raisesNotImplemented(statement: ast.Statement): boolean {
  const raised = statement.kind === "Raise" ? statement.exception : undefined;
  const cls = raised?.kind === "Call" ? raised.callee : raised;
  return cls?.kind === "Name" && cls.id === "NotImplementedError";
}

/** Whether the body, its docstring aside, is only `...`, `pass` or `raise NotImplementedError`. */
export const hasTrivialBody = defineQuery<Program, Definition, boolean>(
  { name: "trivial-body", seed: false },
  (program, fn) =>
    withoutDocstring(bodyOf(program, fn).statements).every(
      (statement) => statement.kind === "Pass" || isEllipsisStatement(statement) || raisesNotImplemented(statement),
    ),
);
