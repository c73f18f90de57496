/** How likely each offer is to be the one that is wanted, going by what the code around it and the project use. */

import { lineBefore } from "../text-edit.ts";
import { CALLED, forEachUse, leadBefore, receiverBefore } from "../usage/scan.ts";
import type { Counts } from "../usage/tally.ts";
import type { UsageIndex } from "../usage/usage-index.ts";
import { CUSTOMARY_NAMES, customaryUseOf } from "./customary-names.ts";
import { type Completion, Rank } from "./item.ts";
import { wantsException } from "./wanted.ts";

/** In characters: how far the nearby code reaches, and where a use counts half as much as one at the cursor. */
const NEARBY = 3000;
const HALF_WEIGHT_DISTANCE = 300;

/** What an offer has for being used nowhere. */
const BASE_SHARE = 0.005;
const BY_RANK: Partial<Record<Rank, number>> = {
  [Rank.Enclosing]: 0.5,
  [Rank.Builtin]: 0.1,
  [Rank.Private]: 0.2,
  [Rank.Special]: 0.05,
};
const OWN_RECEIVERS = new Set(["self", "cls", "super()"]);
const FACTORS = { expected: 5, onThisLine: 3, inNearbyCode: 1.5, misfit: 0.1, othersPrivate: 0.02, deprecated: 0.1 };

function nearby(text: string, offset: number): { text: string; cursor: number } {
  const start = text.indexOf("\n", Math.max(0, offset - NEARBY) - 1) + 1;
  const from = start > offset || offset < NEARBY ? Math.max(0, offset - NEARBY) : start;
  return { text: text.slice(from, offset + NEARBY), cursor: offset - from };
}

function addCloseness(counts: Map<string, number>, name: string, distance: number): void {
  counts.set(name, (counts.get(name) ?? 0) + 1 / (1 + Math.abs(distance) / HALF_WEIGHT_DISTANCE));
}

/** Each source of counts shares out its weight among the offers. One with few counts gives out less. */
function mixture(items: readonly Completion[], sources: readonly (readonly [Counts, number])[]): number[] {
  const shares = items.map(({ rank }) => BASE_SHARE * (BY_RANK[rank] ?? 1));
  for (const [counts, weight] of sources) {
    if (counts.size === 0) continue;
    const found = items.map(({ label }) => counts.get(label) ?? 0);
    const total = found.reduce((sum, count) => sum + count, 2);
    for (const [index, count] of found.entries()) shares[index] = (shares[index] ?? 0) + (weight * count) / total;
  }
  return shares;
}

function each(items: readonly Completion[], test: (item: Completion) => boolean): Counts {
  return new Map(items.filter(test).map(({ label }) => [label, 1]));
}

function wordsIn(text: string): Set<string> {
  return new Set(text.match(/(?<![\w.]|def )[^\W\d]\w*/g)?.map(withoutUnderscores));
}

function withoutUnderscores(name: string): string {
  return name.startsWith("_") ? name.replace(/^_+/, "") : name;
}

/** Attributes are ordered by weight alone, unless the place takes nothing but an exception. */
export function weighMembers(
  { here, elsewhere }: UsageIndex,
  items: readonly Completion[],
  dot: number,
  isCalled: boolean,
): Completion[] {
  const receiver = receiverBefore(here.text, dot);
  const lead = leadBefore(here.text, dot);
  const isDemanding = wantsException(lineBefore(here.text, dot));
  const around = nearby(here.text, dot);
  const [nearOnIt, nearOnAny] = [new Map<string, number>(), new Map<string, number>()];
  forEachUse(around.text, (use, offset) => {
    if (use.receiver !== CALLED)
      addCloseness(use.receiver === receiver ? nearOnIt : nearOnAny, use.name, offset - around.cursor);
  });
  const shares = mixture(items, [
    [nearOnIt, 3],
    [here.uses.after(lead, receiver), 2],
    [elsewhere.after(lead, receiver), 2],
    [here.uses.on(receiver), 2],
    [elsewhere.on(receiver), 1.5],
    [here.uses.onNamesLike(receiver), 0.5],
    [elsewhere.onNamesLike(receiver), 0.5],
    [each(items, ({ rank }) => rank === Rank.Expected), 0.3],
    [each(items, ({ rank, isGuess }) => isGuess === true && rank < Rank.Private), 0.3],
    [nearOnAny, 0.4],
    [here.uses.attributes, 0.3],
    [elsewhere.attributes, 0.5],
    [new Map(items.map(({ label, owner }) => [label, customaryUseOf(owner, label)])), 0.1],
  ]);
  const onThisLine = wordsIn(lineBefore(here.text, dot - receiver.length).replace(/^\s*self\./, ""));
  const inNearbyCode = wordsIn(here.text.slice(Math.max(0, dot - HALF_WEIGHT_DISTANCE), dot - receiver.length));
  return items.map((item, index) => {
    const { label, kind, rank, trust = 1, isDeprecated } = item;
    const word = withoutUnderscores(label);
    let weight = (shares[index] ?? 0) * trust;
    if (rank === Rank.Expected) weight *= FACTORS.expected;
    if (onThisLine.has(word)) weight *= FACTORS.onThisLine;
    if (inNearbyCode.has(word)) weight *= FACTORS.inNearbyCode;
    const isUsedOnIt = here.uses.on(receiver).has(label) || elsewhere.on(receiver).has(label);
    if (label.startsWith("_") && !isUsedOnIt && !OWN_RECEIVERS.has(receiver)) weight *= FACTORS.othersPrivate;
    if (isDeprecated) weight *= FACTORS.deprecated;
    const isEverCalled = here.uses.calledAttributes.has(label) || elsewhere.calledAttributes.has(label);
    if (isCalled && !isEverCalled && !/^(?:method|function|class)$/.test(kind)) weight *= FACTORS.misfit;
    return { ...item, rank: isDemanding && rank === Rank.Expected ? rank : Rank.Local, weight };
  });
}

/** In an import statement, what the project imports elsewhere comes first. */
export function weighImports(usage: UsageIndex, items: readonly Completion[]): Completion[] {
  return items.map((item) => ({ ...item, weight: usage.importedWords.get(item.label) ?? 0 }));
}

/** Names keep their ranks, and are weighed within them. */
export function weighNames(
  { here, elsewhere }: UsageIndex,
  items: readonly Completion[],
  offset: number,
): Completion[] {
  const around = nearby(here.text, offset);
  const near = new Map<string, number>();
  for (const { 0: word, index } of around.text.matchAll(/(?<![\w.])[^\W\d]\w*/g))
    addCloseness(near, word, index - around.cursor);
  const shares = mixture(items, [
    [near, 3],
    [here.uses.on(CALLED), 1],
    [elsewhere.on(CALLED), 1],
    [CUSTOMARY_NAMES, 0.1],
  ]);
  return items.map((item, index) => ({
    ...item,
    weight: (shares[index] ?? 0) * (item.isDeprecated ? FACTORS.deprecated : 1),
  }));
}
