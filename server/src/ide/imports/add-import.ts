import type { Program } from "../../evaluator/surface/context.ts";
import { dottedName } from "../../evaluator/surface/names.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type * as ast from "../../syntax/ast.ts";
import { docstringIn } from "../../syntax/docstrings/docstring.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { indentationAt, insertion, lineBefore, lineBreakOf, startOfLine, type TextEdit } from "../text-edit.ts";

/** `from module import name`, or without a name, `import module`. */
export interface NewImport {
  readonly module: string;
  readonly name?: string | undefined;
  readonly alias?: string | undefined;
}

/** The groups of PEP 8, in order. */
export enum ImportGroup {
  Future,
  Standard,
  Installed,
  Project,
  Relative,
}

export type GroupOf = (module: string) => ImportGroup;

export function groupFinder(program: Program, importer: ModuleFile): GroupOf {
  return (module) => {
    const origin = program.host.resolver.resolve(importer, 0, module.split(".")[0] ?? "")?.origin;
    if (origin === "stdlib") return ImportGroup.Standard;
    return origin === "project" ? ImportGroup.Project : ImportGroup.Installed;
  };
}

export function groupOfImport(module: string, groupOf: GroupOf): ImportGroup {
  if (module === "__future__") return ImportGroup.Future;
  return module.startsWith(".") ? ImportGroup.Relative : groupOf(module);
}

/** A key that sorts statements: by group, `import` before `from`, the farthest relative import first, and by name. */
export function statementOrder(module: string, isFrom: boolean, groupOf: GroupOf): string {
  const name = module.toLowerCase().replace(/^\.+/, (dots) => `${dots}/`);
  return `${groupOfImport(module, groupOf)}${Number(isFrom)}${name}`;
}

type ImportStatement = ast.Import | ast.ImportFrom;

export function printImport({ module, name, alias }: NewImport): string {
  return (name ? `from ${module} import ${name}` : `import ${module}`) + (alias ? ` as ${alias}` : "");
}

export function moduleOf(statement: ImportStatement): string {
  if (statement.kind === "Import") return dottedName(statement.modules[0]?.path ?? []);
  return ".".repeat(statement.level) + dottedName(statement.path);
}

/** The imports at the top of a file. A later one could come after the place where the new name is needed. */
export function leadingImports({ body }: ast.Module): ImportStatement[] {
  const imports: ImportStatement[] = [];
  for (const statement of body.slice(docstringIn(body) ? 1 : 0)) {
    if (statement.kind !== "Import" && statement.kind !== "ImportFrom") break;
    imports.push(statement);
  }
  return imports;
}

/** Constants, then classes, then the rest, as isort and ruff order them. */
export function nameOrder(name: string): string {
  const lowerCase = name.toLowerCase();
  if (/^[A-Z][A-Z\d_]+$/.test(name)) return `0${lowerCase}`;
  return /^[A-Z]/.test(name) ? `1${lowerCase}` : `2${lowerCase}`;
}

function extendImport(text: string, names: readonly ast.ImportedName[], name: string): TextEdit | undefined {
  const next = names.find((other) => nameOrder(other.name.text) > nameOrder(name));
  const neighbour = next ?? names.at(-1);
  if (!neighbour) return undefined;
  const hasOwnLine =
    lineBefore(text, neighbour.start).trim() === "" && /\(\s*(?:#.*\s*)*$/.test(text.slice(0, names[0]?.start));
  const separator = hasOwnLine ? lineBreakOf(text) + indentationAt(text, neighbour.start) : " ";
  if (next) return insertion(next.start, `${name},${separator}`);
  const lineEnd = endOfLine(text, neighbour.end);
  const endsLine = hasOwnLine && /^,\s*(?:#.*)?$/.test(text.slice(neighbour.end, lineEnd));
  return endsLine ? insertion(lineEnd, `${separator}${name},`) : insertion(neighbour.end, `,${separator}${name}`);
}

/** The end of the comments that belong to the file rather than to its first statement. */
function endOfHeader({ text, module, comments }: ParsedFile): number | undefined {
  const first = module.body[0];
  if (docstringIn(module.body)) return first?.end;
  const firstStart = first?.start ?? text.length;
  const isHeader = ({ start, end }: ast.Span): boolean =>
    /^#!|coding[:=]|^# *(?:type|taipan|pyright|mypy|ruff):/.test(text.slice(start, end)) ||
    /^(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(end, firstStart));
  return comments.findLast((comment) => comment.end <= firstStart && isHeader(comment))?.end;
}

function firstImport(parsed: ParsedFile, statement: string): TextEdit {
  const { text, module } = parsed;
  const newline = lineBreakOf(text);
  const headerEnd = endOfHeader(parsed);
  if (headerEnd !== undefined) return insertion(endOfLine(text, headerEnd), newline + newline + statement);
  const start = text.startsWith("\ufeff") ? 1 : 0;
  const startsWithBlankLine = /[\r\n]/.test(text.charAt(start));
  if (startsWithBlankLine) return insertion(start, statement + newline);
  const isDefinition = module.body[0]?.kind === "FunctionDef" || module.body[0]?.kind === "ClassDef";
  return insertion(start, statement + newline.repeat(isDefinition ? 3 : 2));
}

/** The edit that adds an import where an import sorter would leave it. */
export function addImport(parsed: ParsedFile, wanted: NewImport, groupOf: GroupOf): TextEdit {
  const { text } = parsed;
  const imports = leadingImports(parsed.module);
  for (const statement of imports) {
    if (!wanted.name || wanted.alias || statement.kind !== "ImportFrom" || moduleOf(statement) !== wanted.module)
      continue;
    const edit = extendImport(text, statement.names, wanted.name);
    if (edit) return edit;
  }
  const [first] = imports;
  if (!first) return firstImport(parsed, printImport(wanted));

  const group = (module: string): ImportGroup => groupOfImport(module, groupOf);
  const order = (module: string, isFrom: boolean): string => statementOrder(module, isFrom, groupOf);
  const wantedOrder = order(wanted.module, wanted.name !== undefined);
  const index = imports.findLastIndex((other) => order(moduleOf(other), other.kind === "ImportFrom") <= wantedOrder);
  const [previous, next] = [imports[index], imports[index + 1]];
  const isInGroup = (other: ImportStatement): boolean => group(moduleOf(other)) === group(wanted.module);
  const gapTo = (other: ImportStatement): string => lineBreakOf(text).repeat(isInGroup(other) ? 1 : 2);
  if (previous && (isInGroup(previous) || !next || !isInGroup(next))) {
    return insertion(endOfLine(text, previous.end), gapTo(previous) + printImport(wanted));
  }
  return insertion(startOfLine(text, (next ?? first).start), printImport(wanted) + gapTo(next ?? first));
}
