import type { Identifier, Import, ImportedModule, ImportedName, ImportFrom } from "../ast.ts";
import type { Line } from "../tokens/logical-line.ts";

export function parseImport(line: Line, from: number, to: number): Import {
  const modules = line.split(",", from + 1, to).map((item): ImportedModule => {
    const as = line.find("as", item.from, item.to);
    const path = parseDottedName(line, item.from, as);
    const alias = parseAlias(line, as, item.to);
    return { kind: "ImportedModule", start: line.at(item.from).start, end: line.endBefore(item.to), path, alias };
  });
  return { kind: "Import", start: line.at(from).start, end: line.endBefore(to), modules };
}

export function parseImportFrom(line: Line, from: number, to: number): ImportFrom {
  let level = 0;
  let index = from + 1;
  for (; line.kind(index) === "." || line.kind(index) === "..."; index++) level += line.kind(index).length;
  const keyword = line.find("import", index, to);
  const path = level > 0 && index === keyword && keyword < to ? [] : parseDottedName(line, index, keyword);
  const isWildcard = keyword + 1 < to && line.kind(keyword + 1) === "*";
  let names: ImportedName[] = [];
  if (keyword === to) line.expected('"import"', to);
  else if (isWildcard) line.expectEnd(keyword + 2, to);
  else names = parseImportedNames(line, keyword + 1, to);
  return { kind: "ImportFrom", start: line.at(from).start, end: line.endBefore(to), level, path, names, isWildcard };
}

export function parseLazyImport(line: Line, from: number, to: number): Import | ImportFrom {
  const keyword = line.at(from);
  line.log.since(315, keyword, "A lazy import");
  const statement = (line.kind(from + 1) === "import" ? parseImport : parseImportFrom)(line, from + 1, to);
  if (statement.kind === "ImportFrom" && statement.isWildcard) line.log.error(keyword, '"import *" cannot be lazy');
  return { ...statement, start: keyword.start, isLazy: true };
}

function parseImportedNames(line: Line, from: number, to: number): ImportedName[] {
  const isParenthesized = line.kind(from) === "(";
  if (isParenthesized) line.expectEnd(line.after(from), to);
  const items = isParenthesized ? line.items(from + 1, line.after(from) - 1) : line.split(",", from, to);
  if (items.length === 0) items.push({ from: from + 1, to: from + 1 });
  return items.map((item) => {
    const name = line.identifier(item.from, item.to, "a name to import");
    const as = line.find("as", item.from + 1, item.to);
    line.expectEnd(item.from + 1, as);
    const alias = parseAlias(line, as, item.to);
    return { kind: "ImportedName", start: name.start, end: line.endBefore(item.to), name, alias };
  });
}

function parseDottedName(line: Line, from: number, to: number): Identifier[] {
  const path = [line.identifier(from, to, "a module name")];
  let index = from + 1;
  for (; index < to && line.kind(index) === "."; index += 2) path.push(line.identifier(index + 1, to, "a module name"));
  line.expectEnd(index, to);
  return path;
}

function parseAlias(line: Line, as: number, to: number): Identifier | undefined {
  if (as >= to) return undefined;
  const alias = line.identifier(as + 1, to);
  line.expectEnd(as + 2, to);
  return alias;
}
