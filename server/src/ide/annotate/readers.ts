/** Code that reads annotations at run time, for which a new annotation is a change of behaviour. */

import { classDetailsOf, dataclassOptionsOf } from "../../evaluator/surface/classes.ts";
import { type Context, headerContext } from "../../evaluator/surface/context.ts";
import type { Library } from "../../evaluator/surface/libraries.ts";
import { callOf, classNodeOf, definitionOf, nodeOf, ownSymbol } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { AnnotateOptions } from "./change.ts";

const READS_ANNOTATIONS = /annotation|get_type_hints|signature|dataclass/;

function isIndifferent(ctx: Context, decorator: ast.Expression, depth = 0): boolean {
  const { program } = ctx;
  const named = decorator.kind === "Call" ? decorator.callee : decorator;
  if (named.kind === "Attribute" && /^(?:getter|setter|deleter)$/.test(named.name.text)) return true;
  let root = named;
  while (root.kind === "Attribute") root = root.value;
  const origin = definitionOf(ctx, root);
  const isIndifferentLibrary = (library: Library): boolean =>
    library.ignoresAnnotations === true && library.packages.includes(origin?.fullName ?? "");
  if (program.host.libraries.some(isIndifferentLibrary)) return true;
  const definition = definitionOf(ctx, named);
  if (!definition || definition.file.origin === "stdlib") return definition !== undefined;
  // As in `cache = lru_cache(maxsize=None)`.
  const call = depth === 0 ? callOf(program, definition) : undefined;
  if (call) return isIndifferent(headerContext(program, definition), call, 1);
  if (
    definition.file.origin !== "project" ||
    definition.isInStub ||
    (definition.kind !== "function" && definition.kind !== "class")
  )
    return false;
  const { start, end } = nodeOf(program, definition);
  return !READS_ANNOTATIONS.test(program.read(definition.file).text.slice(start, end));
}

/** Why a function's signature must not be annotated, if there is a reason. */
export function readerOfSignature(
  ctx: Context,
  node: ast.FunctionDef,
  { unsafe }: AnnotateOptions,
): string | undefined {
  const isSafe = unsafe || ctx.owner.isInStub || node.decorators.every((decorator) => isIndifferent(ctx, decorator));
  return isSafe ? undefined : `a decorator of "${node.name.text}" may read its annotations`;
}

/** The same for the variables in the body of `ctx`. */
export function readerOfVariables({ program, owner }: Context, { unsafe }: AnnotateOptions): string | undefined {
  const node = classNodeOf(program, owner);
  if (!node) return undefined;
  const { mro, metaclass, hasUnknownBase, isEnum, isNamedTuple, isTypedDict } = classDetailsOf(program, owner);
  if (isEnum) return "a member of an enum takes no annotation";
  if (isNamedTuple || isTypedDict || dataclassOptionsOf(program, owner))
    return `an annotation would make it a field of "${owner.name}"`;
  if (unsafe || owner.isInStub) return undefined;

  const isStandard = ({ file }: Definition): boolean => file.origin === "stdlib";
  const ctx = headerContext(program, owner);
  const isSafe =
    !hasUnknownBase &&
    (!metaclass || (metaclass.kind === "instance" && isStandard(metaclass.cls))) &&
    mro
      .slice(1)
      .every(({ cls }) => isStandard(cls) || cls.kind !== "class" || !ownSymbol(program, cls, "__init_subclass__")) &&
    node.decorators.every((decorator) => isIndifferent(ctx, decorator));
  return isSafe ? undefined : `a decorator, base or metaclass of "${owner.name}" may read its annotations`;
}
