import type { Expression, Identifier, Parameter, ParameterKind, TypeParameter } from "../ast.ts";
import { Allow, type Line, type Range } from "../tokens/logical-line.ts";

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Parses the parameters of a function or a lambda. */
export function parseParameters(line: Line, from: number, to: number): Parameter[] {
  const { log } = line;
  const parameters: Mutable<Parameter>[] = [];
  const names = new Set<string>();
  let category: ParameterKind = "standard";
  let hasSlash = false;
  let hasDefault = false;
  let bareStar = -1;
  for (const item of line.items(from, to)) {
    const token = line.at(item.from);
    if (category === "double-star") log.error(token, 'No parameter can follow the "**" parameter');
    if (token.kind === "/") {
      if (hasSlash) log.error(token, '"/" can appear only once');
      if (category !== "standard") log.error(token, '"/" must come before "*"');
      if (parameters.length === 0) log.error(token, 'At least one parameter must come before "/"');
      line.expectEnd(item.from + 1, item.to);
      if (!log.lineHasError) for (const parameter of parameters) parameter.category = "positional-only";
      hasSlash = true;
      continue;
    }
    let own: ParameterKind = category === "double-star" ? "keyword-only" : category;
    if (token.kind === "*") {
      if (category !== "standard") log.error(token, '"*" can appear only once');
      own = category === "standard" ? "star" : "keyword-only";
      category = "keyword-only";
      if (item.to === item.from + 1) {
        bareStar = item.from;
        continue;
      }
    } else if (token.kind === "**") {
      own = category = "double-star";
    }
    const parameter = parseParameter(line, item, own);
    if (!parameter) continue;
    if (own === "keyword-only") bareStar = -1;
    if (own === "standard" && hasDefault && !parameter.defaultValue) {
      log.error(parameter, `Parameter "${parameter.name.text}" needs a default, because an earlier one has one`);
    }
    hasDefault ||= parameter.defaultValue !== undefined;
    checkUnique(line, names, parameter.name, "parameter");
    parameters.push(parameter);
  }
  if (bareStar >= 0) log.error(line.at(bareStar), 'A named parameter must follow a bare "*"');
  return parameters.slice();
}

function parseParameter(line: Line, { from, to }: Range, category: ParameterKind): Parameter | undefined {
  const first = line.at(from);
  if (first.kind === "(") line.log.error(first, "A parameter in parentheses is Python 2 syntax: unpack it in the body");
  const nameIndex = first.kind === "*" || first.kind === "**" ? from + 1 : from;
  const name = line.identifier(nameIndex, to, "a parameter name");
  if (name.text === "") return undefined;
  const equals = line.find("=", nameIndex + 1, to);
  const annotation = parseAnnotation(line, nameIndex + 1, equals, category === "star" ? Allow.Star : Allow.Plain);
  if (annotation?.kind === "Starred") line.log.since(311, annotation, 'Unpacking with "*" in an annotation');
  const defaultValue = equals < to ? line.expression(equals + 1, to) : undefined;
  if (defaultValue && nameIndex > from)
    line.log.error(defaultValue, `A "${first.kind}" parameter cannot have a default`);
  const end = line.endBefore(to);
  return {
    kind: "Parameter",
    start: first.start,
    end,
    name,
    category,
    annotation,
    annotationIsComment: false,
    defaultValue,
  };
}

/** Parses what lies between a parameter's name and its default. */
function parseAnnotation(line: Line, from: number, to: number, allow: number): Expression | undefined {
  if (from >= to) return undefined;
  if (line.kind(from) === ":") return line.expression(from + 1, to, allow);
  line.expected('"," or ":"', from);
  return undefined;
}

function checkUnique(line: Line, names: Set<string>, name: Identifier, what: string): void {
  if (names.has(name.text)) line.log.error(name, `There is already a ${what} named "${name.text}"`);
  if (name.text === "__debug__") line.log.error(name, 'Cannot assign to "__debug__"');
  names.add(name.text);
}

/** Parses the list whose `[` is at `open`. */
export function parseTypeParameters(line: Line, open: number): TypeParameter[] {
  const { log } = line;
  const close = line.after(open) - 1;
  if (close === open + 1) log.error(line.span(open, close + 1), "A list of type parameters cannot be empty");
  const parameters: TypeParameter[] = [];
  const names = new Set<string>();
  for (const { from, to } of line.items(open + 1, close)) {
    const { kind, start } = line.at(from);
    const star = kind === "*" || kind === "**" ? kind : "";
    const nameIndex = star ? from + 1 : from;
    const name = line.identifier(nameIndex, to, "the name of a type parameter");
    if (name.text === "") continue;
    checkUnique(line, names, name, "type parameter");
    const equals = line.find("=", nameIndex + 1, to);
    const bound = parseAnnotation(line, nameIndex + 1, equals, Allow.Plain);
    if (bound && star) log.error(bound, `A "${star}" type parameter cannot have a bound`);
    const defaultValue = equals < to ? line.expression(equals + 1, to, star === "*" ? Allow.Star : 0) : undefined;
    if (defaultValue) log.since(313, defaultValue, "A default for a type parameter");
    else if (parameters.at(-1)?.defaultValue) {
      log.error(name, `Type parameter "${name.text}" needs a default, because an earlier one has one`);
    }
    parameters.push({ kind: "TypeParameter", start, end: line.endBefore(to), name, star, bound, defaultValue });
  }
  return parameters;
}
