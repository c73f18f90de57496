/** How far another checker's ignore comment is held to the codes that it lists. */
import type { RuleName } from "../../diagnostics/catalog.ts";
import { CHECKERS } from "../settings/checkers/index.ts";
import { ruleOf } from "../settings/levels.ts";
import type { CheckerName } from "../settings/settings.ts";
import type { IgnoreComment } from "./ignore-comments.ts";

const MISSING: readonly RuleName[] = [
  "unknown-attribute",
  "undefined-name",
  "optional-access",
  "unknown-import-name",
  "unresolved-import",
];

const CALLS: readonly RuleName[] = ["call-arguments", "no-matching-overload", "argument-type", "not-callable"];

const MISFITS: readonly RuleName[] = [
  ...CALLS,
  "assignment-type",
  "return-type",
  "yield-type",
  "invalid-index",
  "unsupported-operator",
  "optional-access",
  "incompatible-override",
];

/**
 * What another checker may report where we report a rule. Checkers name the same fault too differently for a comment to
 * be held to its exact codes, and for the rules that are not here, too differently to be held to them at all.
 */
const AKIN: Partial<Record<RuleName, readonly RuleName[]>> = {
  "unknown-attribute": MISSING,
  "undefined-name": MISSING,
  "call-arguments": CALLS,
  "argument-type": MISFITS,
  "no-matching-overload": MISFITS,
  "return-type": MISFITS,
};

/** Codes under which a checker reports faults of every kind. */
const CATCH_ALL = /^(?:misc|reportGeneralTypeIssues|type-var|has-type|no-redef)$/;

/** `checkers` are those that the project has settings for. */
export function isAboutOtherFaults(
  { tool, names }: IgnoreComment,
  rule: RuleName,
  checkers: readonly CheckerName[],
): boolean {
  const akin = AKIN[rule];
  if (tool === "taipan" || !names?.length || !akin) return false;
  // For the other checkers, `type: ignore` silences everything.
  if (tool === "type" && checkers.length > 0 && !checkers.includes("mypy")) return false;
  const { counterparts } = CHECKERS[tool === "type" ? "mypy" : tool];
  return names.every(({ text }) => {
    const checks = Object.hasOwn(counterparts, text) && !CATCH_ALL.test(text) ? counterparts[text] : undefined;
    return typeof checks === "object" && !checks.some((check) => akin.includes(ruleOf(check)));
  });
}
