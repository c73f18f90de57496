import type { ActionProvider } from "./action.ts";
import { addIgnore } from "./add-ignore.ts";
import { addImport } from "./add-import.ts";
import { annotate } from "./annotate.ts";
import { fixAll } from "./fix-all.ts";
import { fixSpelling } from "./fix-spelling.ts";
import { removeIgnore } from "./remove-ignore.ts";

/** In the order in which they are offered. */
export const ACTION_PROVIDERS: readonly ActionProvider[] = [
  addImport,
  fixSpelling,
  removeIgnore,
  addIgnore,
  annotate,
  fixAll,
];
