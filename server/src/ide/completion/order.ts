import { printImport } from "../imports/add-import.ts";
import { matchRank } from "../index/fuzzy.ts";
import { type Completion, Rank } from "./item.ts";

interface Match {
  readonly item: Completion;
  readonly closeness: number;
  /** What starts with the word, then the same in another case, then what only holds its letters. */
  readonly tier: number;
  readonly weight: number;
}

/** Each step away from the word as it was typed divides an offer's weight by this. */
const WEIGHT_PER_STEP = 4;

/** Values and keyword arguments keep the order in which they were declared. */
function compareLabels(a: Completion, b: Completion): number {
  if (a.rank === Rank.KeywordArgument || (a.kind === "value" && b.kind === "value")) return 0;
  const [left, right] = [a.label.toLowerCase(), b.label.toLowerCase()];
  return left < right ? -1 : Number(left > right);
}

function compare(a: Match, b: Match): number {
  return (
    a.tier - b.tier ||
    a.item.rank - b.item.rank ||
    Number(b.item.kind === "value") - Number(a.item.kind === "value") ||
    Number(b.closeness === 0) - Number(a.closeness === 0) ||
    b.weight - a.weight ||
    a.closeness - b.closeness ||
    compareLabels(a.item, b.item)
  );
}

/** The offers that match a word, best first. Of two with one label the first counts, unless their imports differ. */
export function ordered(items: readonly Completion[], word: string): Completion[] {
  // A capital that was typed is meant.
  const lastPrefix = word === word.toLowerCase() ? 2 : 1;
  const kept = new Map<string, Match>();
  for (const item of items) {
    const closeness = item.kind === "value" && item.edit ? 0 : matchRank(word, item.matchedBy ?? item.label);
    const key = item.importing ? printImport(item.importing) : item.label;
    if (closeness === undefined || kept.has(key)) continue;
    const tier = Number(closeness > lastPrefix) + Number(closeness > 2);
    kept.set(key, { item, closeness, tier, weight: (item.weight ?? 0) / WEIGHT_PER_STEP ** closeness });
  }
  return [...kept.values()].sort(compare).map(({ item }) => item);
}
