/** A case for each thing that the subject of a `match` may still be after its last case. */
import { valuesOf } from "../../evaluator/surface/classes.ts";
import { flowType } from "../../evaluator/surface/flow.ts";
import type * as ast from "../../syntax/ast.ts";
import { isIrrefutable } from "../../syntax/expressions/patterns.ts";
import { lastName } from "../../syntax/last-name.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import type { Definition } from "../../types/definition.ts";
import { printLiteralValue } from "../../types/print.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { type ActionProvider, refuse } from "../actions/action.ts";
import type { NeededImport } from "../annotate/change.ts";
import { type Site, typeAt } from "../context/site.ts";
import { immediately } from "../task.ts";
import { indentationAt, insertion, startOfLine } from "../text-edit.ts";
import { ImportGraph, isOnlyForChecking } from "./analysis/import-graph.ts";
import { isRefactorable } from "./analysis/selection.ts";
import { Annotator } from "./writing/annotator.ts";
import { indentStep } from "./writing/layout.ts";
import { actionOn, type Draft } from "./writing/rewrite.ts";

export const addMatchCases: ActionProvider = {
  kind: "quickfix",
  provide: ({ scope, range }) =>
    immediately(() => {
      const match = scope.siteAt(range.start).lineage.find((site) => site.is("Match"));
      if (!match || match.node.cases.length === 0 || !isRefactorable(scope)) return [];
      const guard = exhaustionGuard(match.node);
      const isNear =
        range.start <= endOfLine(scope.text, match.node.subject.end) || range.start >= (guard?.start ?? Infinity);
      const missing = isNear ? missingCases(match, guard) : [];
      return missing.length > 0
        ? [actionOn(scope, "Add the missing cases", () => addCases(match, missing, guard))]
        : [];
    }),
};

/** A last case that only says that it cannot happen. */
function exhaustionGuard({ cases }: ast.Match): ast.MatchCase | undefined {
  const last = cases.at(-1);
  const [first] = last?.body ?? [];
  const value = first?.kind === "ExpressionStatement" || first?.kind === "Return" ? first.value : undefined;
  const isGuard = value?.kind === "Call" && lastName(value.callee) === "assert_never";
  return last && isGuard && isIrrefutable(last.pattern) ? last : undefined;
}

function missingCases(match: Site<ast.Match>, guard: ast.MatchCase | undefined): Type[] {
  const { ctx, program, node } = match;
  const value = ctx.unit.matchSubjects.get(guard ?? node);
  const left = value ? membersOf(flowType(ctx, value)).flatMap((member) => valuesOf(program, member) ?? member) : [];
  // A subject of one open class, such as `str`, has no list of cases.
  const subject = typeAt(match, node.subject);
  const isClosed = subject.kind === "union" || valuesOf(program, subject) !== undefined;
  return isClosed ? left.filter(({ kind }) => /^(?:none|literal|instance|tuple)$/.test(kind)) : [];
}

function addCases(match: Site<ast.Match>, missing: readonly Type[], guard: ast.MatchCase | undefined): Draft {
  const { program, scope, node } = match;
  const { text, module } = scope;
  const annotator = new Annotator(match, "variable");
  const imports: NeededImport[] = [];
  const nameOf = (cls: Definition): string => {
    const reference = annotator.reference(cls);
    const [root = ""] = reference?.text.split(".") ?? [];
    if (!reference || isOnlyForChecking(match, root)) refuse(`"${cls.name}" cannot be named here when the code runs.`);
    if (reference.needs && new ImportGraph(program).loadedBy(module, [cls.module]).has(module))
      refuse(`Importing "${cls.name}" would make a cycle of imports.`);
    if (reference.needs) imports.push({ ...reference.needs, isForChecking: false });
    return reference.text;
  };
  const patterns = missing.map((type) => {
    if (type.kind === "instance") return `${nameOf(type.cls)}()`;
    if (type.kind !== "literal") return type.kind === "none" ? "None" : "tuple()";
    const isBuiltIn = type.base.cls.module.name === "builtins";
    return isBuiltIn
      ? printLiteralValue(type).replace(/^(b?)'([^"'\\]*)'$/, '$1"$2"')
      : `${nameOf(type.base.cls)}.${type.value}`;
  });
  const last = node.cases.at(-1) as ast.MatchCase;
  const indentation = indentationAt(text, last.start);
  // Each does what happened to such a value before: nothing, or an exception.
  const body = indentation + indentStep(text) + (guard ? "raise NotImplementedError" : "pass");
  const lines = [...new Set(patterns)].map((pattern) => `${indentation}case ${pattern}:\n${body}`).join("\n");
  const edit = guard
    ? insertion(startOfLine(text, guard.start), `${lines}\n`)
    : insertion(endOfLine(text, last.end), `\n${lines}`);
  return { edits: [edit], imports };
}
