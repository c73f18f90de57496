/** Turns what a file says about its types in other ways into annotations, as plain edits. */
import type { Program } from "../../evaluator/surface/context.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type { Span } from "../../syntax/ast.ts";
import { parseFile } from "../../syntax/parse.ts";
import type { ParsedFile, SyntaxProblem } from "../../syntax/parsed-file.ts";
import { groupFinder } from "../imports/add-import.ts";
import { applyEdits, type TextEdit } from "../text-edit.ts";
import type { AnnotateOptions, Change, Refusal } from "./change.ts";
import { importEdits } from "./imports.ts";
import type { Names } from "./references.ts";
import { annotateFunction } from "./signatures.ts";
import { sitesIn } from "./site.ts";
import { convertVariableComment } from "./variables.ts";

/** `parsed` must be a checked file, since a dependency's has no comments. */
export interface Subject {
  readonly program: Program;
  readonly file: ModuleFile;
  readonly parsed: ParsedFile;
}

export interface Plan {
  readonly changes: readonly Change[];
  readonly refusals: readonly Refusal[];
}

export function firstSyntaxError({ program, parsed }: Omit<Subject, "file">): SyntaxProblem | undefined {
  const { version } = program.host.options.target;
  return parsed.problems.find(
    ({ rule, validSince }) =>
      (rule === "syntax-error" || rule === "limit-exceeded") && (validSince === undefined || validSince > version),
  );
}

/** The file must have no syntax error. */
export function planAnnotations(
  { program, file, parsed }: Subject,
  options: AnnotateOptions,
  within: Span = { start: 0, end: parsed.text.length },
): Plan {
  const names: Names = new Map();
  const outcomes = sitesIn(program, program.moduleOf(file), parsed, within).flatMap((site) => {
    const { statement } = site;
    if (statement.kind === "FunctionDef") return annotateFunction(site, statement, options, names);
    const mayHaveComment = statement.kind === "Assign" || statement.kind === "For" || statement.kind === "With";
    return (mayHaveComment && convertVariableComment(site, statement, options)) || [];
  });
  const unread = parsed.problems.flatMap(({ rule, start, end }): Refusal[] => {
    if (rule === "invalid-type-comment") return [{ at: { start, end }, reason: "the type comment is not valid" }];
    return rule === "misplaced-type-comment"
      ? [{ at: { start, end }, reason: "the type comment is not where it applies" }]
      : [];
  });
  const touching = [...outcomes, ...unread].filter(({ at }) => at.start <= within.end && at.end >= within.start);
  return {
    changes: touching.filter((outcome) => "edits" in outcome),
    refusals: touching.filter((outcome) => "reason" in outcome).sort((a, b) => a.at.start - b.at.start),
  };
}

/** The edits of some changes and of their imports, in order. */
export function editsOf(
  { program, file, parsed }: Subject,
  changes: readonly Pick<Change, "edits" | "imports">[],
): TextEdit[] {
  const imports = importEdits(
    parsed,
    changes.flatMap((change) => change.imports),
    groupFinder(program, file),
  );
  return [...imports, ...changes.flatMap((change) => change.edits)].sort((a, b) => a.start - b.start || a.end - b.end);
}

/** The text after `edits`, or `undefined` if it would no longer parse. */
export function annotatedText({ program, parsed }: Subject, edits: readonly TextEdit[]): string | undefined {
  const text = applyEdits(parsed.text, edits);
  return text === undefined || firstSyntaxError({ program, parsed: parseFile(text, "checked") }) ? undefined : text;
}

export interface AnnotationAction {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** The code actions for a range of an open file. */
export function annotationActions(subject: Subject, range: Span): AnnotationAction[] {
  if (firstSyntaxError(subject)) return [];
  const from = (source: Change["source"], options: AnnotateOptions, within?: Span): Change[] =>
    planAnnotations(subject, options, within).changes.filter((change) => change.source === source);
  const comments = from("type-comment", {}, range);
  const allComments = comments.length > 0 ? from("type-comment", {}) : [];
  const offers: [string, Change[]][] = [
    [comments.length > 1 ? "Convert type comments to annotations" : "Convert type comment to annotation", comments],
    ["Convert all type comments in this file", allComments.length > comments.length ? allComments : []],
    ["Annotate with the docstring's types", from("docstring", { docstrings: true }, range)],
    ["Annotate with the inferred return type", from("inferred-return", { returns: true }, range)],
  ];
  return offers.flatMap(([title, changes]) => (changes.length > 0 ? { title, edits: editsOf(subject, changes) } : []));
}
