import { annotationActions } from "../annotate/annotate.ts";
import { immediately } from "../task.ts";
import { type ActionProvider, editing } from "./action.ts";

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
