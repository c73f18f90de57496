/** What most Python code uses most of the built-ins, the commonest first. It orders a list until the project's own use does. */
import type { Counts } from "../usage/tally.ts";

/** Each line is a group that competes in one list. */
function counted(lines: readonly string[]): Counts {
  return new Map(lines.flatMap((line) => line.split(" ").map((name, place) => [name, 1 / (1 + place / 4)] as const)));
}

export const CUSTOMARY_NAMES = counted([
  "ValueError Exception TypeError KeyError RuntimeError NotImplementedError OSError AttributeError ImportError IndexError",
  "print len str isinstance range int list dict super open set enumerate sorted tuple zip getattr max min sum any all",
]);

/** By the class that defines them. */
const ATTRIBUTES = new Map(
  Object.entries({
    str: "join split strip format startswith replace lower endswith encode upper splitlines",
    bytes: "decode split strip startswith join hex",
    list: "append extend pop sort insert remove index",
    dict: "get items keys values pop",
    set: "add update discard remove",
  }).map(([owner, names]) => [owner, counted([names])]),
);

export function customaryUseOf(owner: string | undefined, attribute: string): number {
  return ATTRIBUTES.get(owner ?? "")?.get(attribute) ?? 0;
}
