import type { ClassPattern, Expression, MappingPattern, Name, Pattern, SequencePattern } from "../ast.ts";
import type { Line, Range } from "../tokens/logical-line.ts";

/** Parses what stands between `case` and its guard or colon. */
export function parseCasePattern(line: Line, from: number, to: number): Pattern {
  if (line.find(",", from, to) === to) return parsePattern(line, { from, to });
  return parseSequence(line, { from, to }, { from, to });
}

function parsePattern(line: Line, { from, to }: Range): Pattern {
  const { start } = line.at(from);
  const as = line.find("as", from, to);
  const choices = line.split("|", from, as).map((choice) => parseClosedPattern(line, choice));
  const pattern: Pattern =
    choices.length > 1
      ? { kind: "OrPattern", start, end: line.endBefore(as), patterns: choices }
      : (choices[0] as Pattern);
  if (as === to) return pattern;
  const target = parseTarget(line, as + 1, to);
  if (!target) line.log.error(line.at(as + 1), '"_" cannot be the target of "as"');
  return { kind: "CapturePattern", start, end: line.endBefore(to), pattern, target };
}

/** The name that a pattern binds: nothing for `_`. */
function parseTarget(line: Line, from: number, to: number): Name | undefined {
  const { start, end, text } = line.identifier(from, to);
  line.expectEnd(from + 1, to);
  if (text === "__debug__") line.log.error({ start, end }, 'Cannot assign to "__debug__"');
  return text === "_" || text === "" ? undefined : { kind: "Name", start, end, id: text };
}

function parseClosedPattern(line: Line, range: Range): Pattern {
  const { from, to } = range;
  const first = line.at(from);
  const { start } = first;
  if (from < to && first.width > 0) {
    const close = from + first.width;
    const inside = { from: from + 1, to: close };
    line.expectEnd(close + 1, to);
    if (first.kind === "{") return parseMapping(line, inside);
    const isGroup = first.kind === "(" && first.width > 1 && line.find(",", from + 1, close) === close;
    return isGroup ? parsePattern(line, inside) : parseSequence(line, { from, to: close + 1 }, inside);
  }
  if (first.kind === "name" && to === from + 1) {
    return { kind: "CapturePattern", start, end: first.end, pattern: undefined, target: parseTarget(line, from, to) };
  }
  const open = line.find("(", from, to);
  if (first.kind === "name" && open < to) return parseClassPattern(line, range, open);
  const value = parseValue(line, from, to);
  return { kind: "ValuePattern", start, end: line.endBefore(to), value };
}

function parseValue(line: Line, from: number, to: number): Expression {
  const value = line.expression(from, to);
  const isValid = value.kind === "Attribute" ? isDottedName(value) : isLiteral(value);
  if (!isValid || line.find("(", from, to) < to) {
    line.log.error(value, "A pattern can match only a literal or a dotted name, such as Color.RED");
  } else if (line.kind(from) === "+") {
    line.log.since(315, line.at(from), 'A "+" before the number in a pattern');
  }
  return value;
}

function isDottedName(node: Expression): boolean {
  return node.kind === "Name" || (node.kind === "Attribute" && isDottedName(node.value));
}

function isLiteral(node: Expression): boolean {
  const numberForm = (part: Expression): string | undefined => {
    const unsigned = part.kind === "Unary" && "+-".includes(part.operator) ? part.operand : part;
    return unsigned.kind === "Number" ? unsigned.form : undefined;
  };
  if (node.kind === "Binary") {
    const isReal = numberForm(node.left) === "int" || numberForm(node.left) === "float";
    const isImaginary = node.right.kind === "Number" && node.right.form === "complex";
    return (node.operator === "+" || node.operator === "-") && isReal && isImaginary;
  }
  return node.kind === "String" || (node.kind === "Constant" && node.value !== "...") || numberForm(node) !== undefined;
}

function parseSequence(line: Line, whole: Range, inside: Range): SequencePattern {
  let starCount = 0;
  const patterns = line.items(inside.from, inside.to).map((item): Pattern => {
    const first = line.at(item.from);
    if (first.kind !== "*") return parsePattern(line, item);
    if (++starCount > 1) line.log.error(first, "Only one item of a sequence pattern can have a star");
    const target = parseTarget(line, item.from + 1, item.to);
    return { kind: "StarPattern", start: first.start, end: line.endBefore(item.to), target };
  });
  return { kind: "SequencePattern", start: line.at(whole.from).start, end: line.endBefore(whole.to), patterns };
}

function parseMapping(line: Line, inside: Range): MappingPattern {
  const entries: { key: Expression; pattern: Pattern }[] = [];
  const keys = new Set<string>();
  let rest: Name | undefined;
  for (const { from, to } of line.items(inside.from, inside.to)) {
    if (rest) line.log.error(rest, 'The "**" item must come last in a mapping pattern');
    if (line.kind(from) === "**") {
      rest = parseTarget(line, from + 1, to);
      if (!rest)
        line.log.error(line.span(from, to), '"**_" is not allowed: a mapping pattern ignores other keys anyway');
      continue;
    }
    const colon = line.find(":", from, to);
    const key = parseValue(line, from, colon);
    const identity = keyIdentity(key);
    if (identity && keys.has(identity)) line.log.error(key, "This key is already in the mapping pattern");
    if (identity) keys.add(identity);
    if (colon === to) line.expected('":"', to);
    entries.push({ key, pattern: parsePattern(line, { from: Math.min(colon + 1, to), to }) });
  }
  const { start, end } = line.span(inside.from - 1, inside.to + 1);
  return { kind: "MappingPattern", start, end, entries, rest };
}

/** The same text for keys that Python finds equal, such as `1`, `1.0` and `True`. */
function keyIdentity(key: Expression): string | undefined {
  if (key.kind === "String") return `${key.isBytes ? "b" : ""}"${key.value}`;
  if (key.kind === "Number") return `${key.value}${key.form === "complex" && key.value !== 0 ? "j" : ""}`;
  if (key.kind === "Constant") return { True: "1", False: "0", None: "None", "...": "..." }[key.value];
  if (key.kind !== "Unary") return undefined;
  const unsigned = keyIdentity(key.operand);
  return unsigned === "0" ? unsigned : `-${unsigned}`;
}

function parseClassPattern(line: Line, { from, to }: Range, open: number): ClassPattern {
  const cls = line.expression(from, open);
  if (!isDottedName(cls)) line.log.error(cls, "A class pattern starts with the name of a class");
  const close = line.after(open) - 1;
  line.expectEnd(close + 1, to);
  const keywords = new Set<string>();
  const args = line.items(open + 1, close).map((item) => {
    if (item.from === item.to || line.kind(item.from + 1) !== "=") {
      const pattern = parsePattern(line, item);
      if (keywords.size > 0) line.log.error(pattern, "A positional pattern cannot follow a keyword pattern");
      return { name: undefined, pattern };
    }
    const name = line.identifier(item.from, item.to);
    if (keywords.has(name.text)) line.log.error(name, `The attribute "${name.text}" is matched twice`);
    keywords.add(name.text);
    return { name, pattern: parsePattern(line, { from: item.from + 2, to: item.to }) };
  });
  return { kind: "ClassPattern", start: line.at(from).start, end: line.at(close).end, cls, args };
}

/** Reports names that a pattern binds twice or only sometimes, and alternatives that can never be reached. */
export function checkBindings(line: Line, pattern: Pattern, names = new Set<string>()): Set<string> {
  const bind = (name: string, at: Pattern | Name): void => {
    if (names.has(name)) line.log.error(at, `This pattern binds "${name}" twice`);
    names.add(name);
  };
  switch (pattern.kind) {
    case "CapturePattern":
    case "StarPattern":
      if (pattern.kind === "CapturePattern" && pattern.pattern) checkBindings(line, pattern.pattern, names);
      if (pattern.target) bind(pattern.target.id, pattern.target);
      break;
    case "SequencePattern":
      for (const item of pattern.patterns) checkBindings(line, item, names);
      break;
    case "MappingPattern":
      for (const entry of pattern.entries) checkBindings(line, entry.pattern, names);
      if (pattern.rest) bind(pattern.rest.id, pattern.rest);
      break;
    case "ClassPattern":
      for (const argument of pattern.args) checkBindings(line, argument.pattern, names);
      break;
    case "OrPattern": {
      const early = pattern.patterns.slice(0, -1).find(isIrrefutable);
      if (early) line.log.error(early, "This pattern matches anything, so the alternatives after it are never tried");
      const [first = new Set<string>(), ...others] = pattern.patterns.map((choice) => checkBindings(line, choice));
      if (others.some((other) => other.size !== first.size || [...other].some((name) => !first.has(name)))) {
        line.log.error(pattern, "Every alternative of a pattern must bind the same names");
      }
      for (const name of first) bind(name, pattern);
    }
  }
  return names;
}

export function isIrrefutable(pattern: Pattern): boolean {
  if (pattern.kind === "CapturePattern") return !pattern.pattern || isIrrefutable(pattern.pattern);
  return pattern.kind === "OrPattern" && pattern.patterns.some(isIrrefutable);
}
