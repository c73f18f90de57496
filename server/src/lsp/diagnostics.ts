import {
  type Diagnostic,
  type DiagnosticRelatedInformation,
  DiagnosticSeverity,
  DiagnosticTag,
} from "vscode-languageserver";
import type { RelatedPlace } from "../diagnostics/diagnostic.ts";
import { placesOf } from "../ide/names/entity.ts";
import { unusedNames } from "../ide/reading/unused.ts";
import type { Task } from "../ide/task.ts";
import type { Span } from "../syntax/ast.ts";
import type { Finding } from "../workspace/reporting/report.ts";
import type { SettingsProblem } from "../workspace/settings/settings.ts";
import type { DocumentView } from "./positions.ts";
import type { Session } from "./session.ts";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
};

const RULE_TAGS: Partial<Record<string, DiagnosticTag>> = {
  deprecated: DiagnosticTag.Deprecated,
  "unused-ignore": DiagnosticTag.Unnecessary,
  "unused-import": DiagnosticTag.Unnecessary,
  "unused-variable": DiagnosticTag.Unnecessary,
};

function showsTag({ client, settings }: Session, tag: DiagnosticTag | undefined): tag is DiagnosticTag {
  return tag !== undefined && settings["diagnostics.tags"] && client.diagnosticTags.includes(tag);
}

export function toDiagnostic(session: Session, view: DocumentView, finding: Finding): Diagnostic {
  const tag = RULE_TAGS[finding.rule];
  const related = session.client.relatedInformation ? finding.data?.related : undefined;
  return {
    range: view.rangeOf(finding),
    severity: SEVERITIES[finding.severity],
    code: finding.rule,
    source: "taipan",
    message: finding.message,
    ...(showsTag(session, tag) && { tags: [tag] }),
    ...(related && { relatedInformation: related.flatMap((place) => located(session, view, place)) }),
  };
}

function located(
  { workspace, documents }: Session,
  view: DocumentView,
  { definition, message }: RelatedPlace,
): DiagnosticRelatedInformation[] {
  const places = placesOf(workspace.projectOf(view.path).checking, definition);
  return documents.locations(places.slice(0, 1)).map((location) => ({ location, message }));
}

function faded(view: DocumentView, span: Span, code: string, message: string): Diagnostic {
  const tags = [DiagnosticTag.Unnecessary];
  return { range: view.rangeOf(span), severity: DiagnosticSeverity.Hint, code, source: "taipan", message, tags };
}

/** The diagnostics of a file, or of each cell of a notebook. */
export function* diagnose(session: Session, path: string): Task<Map<DocumentView, Diagnostic[]>> {
  const { workspace, documents } = session;
  const { findings, unreachable } = yield* workspace.diagnose(path);
  const fades = documents.isOpen(path) && showsTag(session, DiagnosticTag.Unnecessary);
  const isUnreported = ({ start }: Span): boolean =>
    !findings.some((finding) => finding.start === start && finding.rule.startsWith("unused-"));
  const unused = fades ? unusedNames(workspace.file(path)).filter(isUnreported) : [];
  const views = documents.viewsOf(path);
  const diagnosticsIn = (view: DocumentView, index: number): Diagnostic[] => {
    const isHere = ({ start }: Span): boolean => view.base <= start && start < (views[index + 1]?.base ?? Infinity);
    return [
      ...findings.filter(isHere).map((finding) => toDiagnostic(session, view, finding)),
      ...(fades ? unreachable : [])
        .filter(isHere)
        .map((span) => faded(view, span, "unreachable", "This code never runs.")),
      ...unused.filter(isHere).map((name) => faded(view, name, "unused", `"${name.text}" is not used.`)),
    ];
  };
  return new Map(views.map((view, index) => [view, diagnosticsIn(view, index)]));
}

export function settingsDiagnostic({ line, column, endColumn, message }: SettingsProblem): Diagnostic {
  const range = { start: { line, character: column }, end: { line, character: endColumn } };
  return { range, severity: DiagnosticSeverity.Error, code: "invalid-settings", source: "taipan", message };
}
