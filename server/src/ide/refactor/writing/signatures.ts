/** The text of new functions and of their calls. */
import type * as ast from "../../../syntax/ast.ts";

const LINE_LENGTH = 88;

export function fitsLine(line: string): boolean {
  return line.length <= LINE_LENGTH;
}

/** `head(items)tail` with a line for each item. The first line is not indented. */
export function oneToALine(
  head: string,
  items: readonly string[],
  tail: string,
  indentation: string,
  step: string,
): string {
  return `${head}(\n${items.map((item) => `${indentation}${step}${item},\n`).join("")}${indentation})${tail}`;
}

/** The same, but on one line if it fits. */
export function bracketed(
  head: string,
  items: readonly string[],
  tail: string,
  indentation: string,
  step: string,
): string {
  const line = `${head}(${items.join(", ")})${tail}`;
  return items.length === 0 || fitsLine(indentation + line) ? line : oneToALine(head, items, tail, indentation, step);
}

export function parameterText(name: string, annotation: string | undefined, defaultValue?: string): string {
  const value = defaultValue === undefined ? "" : `${annotation ? " = " : "="}${defaultValue}`;
  return (annotation ? `${name}: ${annotation}` : name) + value;
}

export interface NewFunction {
  readonly decorators?: readonly string[];
  readonly isAsync?: boolean;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly returns?: string | undefined;
  /** Its statements, for the indentation of their lines. The first line of each is not indented. */
  readonly body?: (indentation: string) => readonly string[];
}

export function functionText(fn: NewFunction, indentation: string, step: string): string {
  const head = `${fn.isAsync ? "async " : ""}def ${fn.name}`;
  const header = bracketed(head, fn.parameters, fn.returns ? ` -> ${fn.returns}:` : ":", indentation, step);
  const body = fn.body?.(indentation + step) ?? ["raise NotImplementedError"];
  return [...(fn.decorators ?? []).map((name) => `@${name}`), header, ...body.map((line) => step + line)]
    .map((line) => indentation + line)
    .join("\n");
}

/** The items of a parameter list, with the bare `*` and `/` that their kinds call for. */
export function withMarkers<Item>(
  parameters: readonly { readonly category: ast.ParameterKind; readonly item: Item }[],
  marker: (text: string) => Item,
): Item[] {
  return parameters.flatMap(({ category, item }, i) => {
    const startsKeywords =
      category === "keyword-only" && !/^(?:star|keyword-only)$/.test(parameters[i - 1]?.category ?? "");
    const endsPositional = category === "positional-only" && parameters[i + 1]?.category !== category;
    return [...(startsKeywords ? [marker("*")] : []), item, ...(endsPositional ? [marker("/")] : [])];
  });
}

/** The parameters, and the bare `*` and `/` among them. */
export function parameterSpans(text: string, node: ast.FunctionDef): ast.Span[] {
  const markersIn = (start: number, end: number): ast.Span[] => {
    const gap = text.slice(start, end).replace(/#.*/g, (comment) => " ".repeat(comment.length));
    return [...(gap.split(")")[0] ?? "").matchAll(/[*/]/g)].map(({ index }) => ({
      start: start + index,
      end: start + index + 1,
    }));
  };
  const opening = text.indexOf("(", (node.typeParameters.at(-1) ?? node.name).end);
  const ends = [opening, ...node.parameters.map(({ end }) => end)];
  return ends.flatMap((start, i) => {
    const next = node.parameters[i];
    return next ? [...markersIn(start, next.start), next] : markersIn(start, node.body.start);
  });
}
