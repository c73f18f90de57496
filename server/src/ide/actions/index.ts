import { addMatchCases } from "../refactor/add-match-cases.ts";
import { changeSignature } from "../refactor/change-signature.ts";
import { createMissing } from "../refactor/create-missing.ts";
import { extractFunction } from "../refactor/extract-function.ts";
import { extractVariable } from "../refactor/extract-variable.ts";
import { implementMembers } from "../refactor/implement-members.ts";
import { inlineVariable } from "../refactor/inline-variable.ts";
import { moveDefinition } from "../refactor/move-definition.ts";
import { removeUnusedImport, removeUnusedImports } from "../refactor/remove-unused-imports.ts";
import { sortImports } from "../refactor/sort-imports.ts";
import { writeDocstring } from "../refactor/write-docstring.ts";
import type { ActionProvider } from "./action.ts";
import { addIgnore } from "./add-ignore.ts";
import { addImport } from "./add-import.ts";
import { annotate, annotateParameters } from "./annotate.ts";
import { fixAll } from "./fix-all.ts";
import { fixSpelling } from "./fix-spelling.ts";
import { removeIgnore } from "./remove-ignore.ts";

/** In the order in which they are offered. */
export const ACTION_PROVIDERS: readonly ActionProvider[] = [
  addImport,
  fixSpelling,
  createMissing,
  implementMembers,
  addMatchCases,
  removeUnusedImport,
  removeIgnore,
  addIgnore,
  extractVariable,
  extractFunction,
  inlineVariable,
  changeSignature,
  annotate,
  annotateParameters,
  writeDocstring,
  moveDefinition,
  sortImports,
  removeUnusedImports,
  fixAll,
];
