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

const CALL_SHAPES: readonly RuleName[] = ["call-arguments", "no-matching-overload", "not-callable"];

const ARGUMENTS: readonly RuleName[] = [
  ...CALL_SHAPES,
  "argument-type",
  "assignment-type",
  "invalid-index",
  "unsupported-operator",
  "optional-access",
];

const RESULTS: readonly RuleName[] = ["return-type", "assignment-type", "yield-type", "incompatible-override"];

/**
 * What another checker may report where we report a rule. Checkers name the same fault too differently for a comment to
 * be held to its exact codes, and for the rules that are not here, too differently to be held to them at all.
 */
const AKIN: Partial<Record<RuleName, readonly RuleName[]>> = {
  "unknown-attribute": MISSING,
  "undefined-name": MISSING,
  "unbound-name": [...MISSING, "unbound-name", "possibly-unbound"],
  "call-arguments": CALL_SHAPES,
  "argument-type": ARGUMENTS,
  "no-matching-overload": [...ARGUMENTS, ...RESULTS],
  "return-type": RESULTS,
};

function akinTo(rule: RuleName, code: string): readonly RuleName[] | undefined {
  // Another checker may blame the arguments of a call whose result does not fit, and those that are unpacked.
  const mayBlameArguments =
    rule === "return-type" ? /\w[([]/.test(code) : rule === "call-arguments" && code.includes("*");
  return mayBlameArguments ? [...(AKIN[rule] ?? []), ...ARGUMENTS] : AKIN[rule];
}

/** Codes under which a checker reports faults of every kind. */
const CATCH_ALL = /^(?:misc|reportGeneralTypeIssues|type-var|has-type|no-redef)$/;

/** `code` is the text that the finding is about, and `checkers` are those that the project has settings for. */
export function isAboutOtherFaults(
  { tool, names }: IgnoreComment,
  rule: RuleName,
  code: string,
  checkers: readonly CheckerName[],
): boolean {
  const akin = akinTo(rule, code);
  if (tool === "taipan" || !names?.length || !akin) return false;
  // For the other checkers, `type: ignore` silences everything.
  if (tool === "type" && checkers.length > 0 && !checkers.includes("mypy")) return false;
  const { counterparts } = CHECKERS[tool === "type" ? "mypy" : tool];
  return names.every(({ text }) => {
    const checks = Object.hasOwn(counterparts, text) && !CATCH_ALL.test(text) ? counterparts[text] : undefined;
    return typeof checks === "object" && !checks.some((check) => akin.includes(ruleOf(check)));
  });
}
