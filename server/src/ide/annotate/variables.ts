/** The type comments of assignments, `for` and `with`. */
import { evaluateAnnotation, Qualifier } from "../../evaluator/surface/annotations.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { NONE } from "../../types/constructors.ts";
import { insertion, lineBefore, lineBreakOf, type TextEdit, textOf } from "../text-edit.ts";
import type { AnnotateOptions, Change, Refusal } from "./change.ts";
import { commentOf, hasInvalidComment, IGNORE_COMMENT, replaceComment } from "./comments.ts";
import { annotationFor } from "./quoting.ts";
import { readerOfVariables } from "./readers.ts";
import type { Site } from "./site.ts";

type Commented = ast.Assign | ast.For | ast.With;

interface TypedTarget {
  readonly target: ast.Expression;
  /** Absent if the comment has none for it. */
  readonly type: ast.Expression | undefined;
  readonly value: ast.Expression | undefined;
}

function pair(target: ast.Expression, type: ast.Expression | undefined, value?: ast.Expression): TypedTarget[] {
  if (target.kind === "Starred") return pair(target.value, type?.kind === "Starred" ? type.value : type);
  if (target.kind !== "Tuple" && target.kind !== "List")
    return [{ target, type: type?.kind === "Tuple" ? undefined : type, value }];
  const partsOf = (node: ast.Expression | undefined): readonly ast.Expression[] =>
    node?.kind === "Tuple" && node.elements.length === target.elements.length ? node.elements : [];
  return target.elements.flatMap((element, i) => pair(element, partsOf(type)[i], partsOf(value)[i]));
}

function typedTargets(statement: Commented, comment: ast.Expression): TypedTarget[] {
  if (statement.kind === "Assign") return statement.targets.flatMap((target) => pair(target, comment, statement.value));
  if (statement.kind === "For") return pair(statement.target, comment);
  const targets = statement.items.flatMap(({ target }) => target ?? []);
  const types = comment.kind === "Tuple" && statement.items.length > 1 ? comment.elements : [comment];
  return targets.flatMap((target, i) => pair(target, types.length === targets.length ? types[i] : undefined));
}

function obstacle({ ctx }: Site, { target, type }: TypedTarget, options: AnnotateOptions): string | undefined {
  if (!type) return "the comment does not give one type for each target";
  if (target.kind === "Attribute" && target.value.kind === "Name") return undefined;
  if (target.kind !== "Name") return "only a name or an attribute of one can be annotated";
  if (ctx.unit.outerNames.has(target.id)) return `"${target.id}" is global or nonlocal, and cannot be annotated here`;
  return readerOfVariables(ctx, options);
}

/** `x = None  # type: T` declares a `T`. With an annotation the same value is an error. */
function hasDummyValue({ ctx }: Site, { type, value }: TypedTarget): boolean {
  if (!type || value?.kind !== "Constant") return false;
  const declared = evaluateAnnotation(ctx, type, Qualifier.Every).type;
  if (!declared || (isAssignable(ctx.program, NONE, declared) && value.value === "None")) return false;
  return (
    value.value === "None" ||
    (value.value === "..." && !ctx.owner.isInStub && ctx.owner.kind !== "class" && declared.kind !== "any")
  );
}

export function convertVariableComment(
  site: Site,
  statement: Commented,
  options: AnnotateOptions,
): Change | Refusal | undefined {
  const { parsed } = site;
  if (!statement.typeComment) return undefined;
  const comment = commentOf(parsed, statement.typeComment);
  const targets = typedTargets(statement, statement.typeComment);
  if (targets.length === 0 || hasInvalidComment(parsed, comment)) return undefined;
  const at = { start: statement.start, end: comment.end };
  const reason = targets.map((each) => obstacle(site, each, options)).find((found) => found);
  if (reason) return { at, reason };

  const needsIgnore = targets.some((each) => hasDummyValue(site, each)) && !IGNORE_COMMENT.test(comment.rest);
  const kept = needsIgnore ? `# type: ignore[assignment]  ${comment.rest}`.trimEnd() : comment.rest;
  return {
    source: "type-comment",
    at,
    edits: [declare(site, statement, targets), replaceComment(parsed, comment, kept)],
    imports: [],
  };
}

/** Only a lone target takes its annotation in place. The others are declared before the statement. */
function declare(site: Site, statement: Commented, targets: readonly TypedTarget[]): TextEdit {
  const { text } = site.parsed;
  const annotation = ({ type }: TypedTarget): string => `: ${annotationFor(site, type as ast.Expression)}`;
  const first = targets[0] as TypedTarget;
  const isLone = statement.kind === "Assign" && statement.targets.length === 1 && statement.targets[0] === first.target;
  if (isLone && first.target.start === statement.start) return insertion(first.target.end, annotation(first));
  const before = lineBefore(text, statement.start);
  const separator = before.trim() === "" ? lineBreakOf(text) + before : "; ";
  const declarations = new Set(targets.map((each) => textOf(text, each.target) + annotation(each) + separator));
  return insertion(statement.start, [...declarations].join(""));
}
