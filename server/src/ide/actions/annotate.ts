import type { Definition } from "../../types/definition.ts";
import { agreedTypes } from "../annotate/agreed-types.ts";
import { annotationActions, planAnnotations } from "../annotate/annotate.ts";
import { isRefactorable } from "../refactor/analysis/selection.ts";
import { parametersOf } from "../refactor/change-signature.ts";
import { definitionHeadedAt } from "../refactor/write-docstring.ts";
import { actionOn } from "../refactor/writing/rewrite.ts";
import { immediately } from "../task.ts";
import { type ActionProvider, editing, refuse } from "./action.ts";

export const annotate: ActionProvider = {
  kind: "refactor.rewrite",
  provide: ({ scope, range }) =>
    immediately(() => {
      const { program, file } = scope;
      if (file.notebook || file.module.origin !== "project") return [];
      const actions = annotationActions({ program, file: file.module, parsed: file.parsed }, range);
      return actions.map(({ title, edits }) => ({ title, edits: editing(scope, ...edits) }));
    }),
};

export const annotateParameters: ActionProvider = {
  kind: "refactor.rewrite",
  provide: ({ scope, range }) =>
    immediately(() => {
      const { program, file } = scope;
      const site = definitionHeadedAt(scope.siteAt(range.start), range);
      if (
        !site?.is("FunctionDef") ||
        parametersOf(site).every(({ annotation }) => annotation) ||
        !isRefactorable(scope)
      )
        return [];
      const action = actionOn(scope, "Annotate with the callers' types", () => {
        const callers = (fn: Definition) => (fn === site.definition ? agreedTypes(scope, fn) : []);
        const { changes, refusals } = planAnnotations(
          { program, file: file.module, parsed: file.parsed },
          { callers },
          range,
        );
        const reason = refusals[0]?.reason ?? "its callers are not all known, or do not agree";
        return changes.find(({ source }) => source === "callers") ?? refuse(`It cannot be annotated: ${reason}.`);
      });
      return [{ ...action, isCostly: true }];
    }),
};
