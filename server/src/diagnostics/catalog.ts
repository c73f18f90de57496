import { annotationRules } from "./catalog/annotations.ts";
import { definitionRules } from "./catalog/definitions.ts";
import { fileRules } from "./catalog/files.ts";
import { libraryRules } from "./catalog/libraries.ts";
import { nameRules } from "./catalog/names.ts";
import { signatureRules } from "./catalog/signatures.ts";
import { slipRules } from "./catalog/slips.ts";
import { strictRules } from "./catalog/strict.ts";
import { tidinessRules } from "./catalog/tidiness.ts";
import { valueRules } from "./catalog/values.ts";
import { workspaceRules } from "./catalog/workspace.ts";
import type { Rule } from "./rule.ts";

const declared = {
  ...fileRules,
  ...nameRules,
  ...valueRules,
  ...annotationRules,
  ...definitionRules,
  ...signatureRules,
  ...libraryRules,
  ...slipRules,
  ...strictRules,
  ...tidinessRules,
  ...workspaceRules,
};

export type RuleName = keyof typeof declared;

export const rules: Readonly<Record<RuleName, Rule>> = declared;

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(rules, name);
}
