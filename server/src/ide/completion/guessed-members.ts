/** What else may follow `receiver.` when its type is not all known. */
import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import type * as ast from "../../syntax/ast.ts";
import { isSpecialName } from "../../syntax/name-kinds.ts";
import { someMember } from "../../types/union.ts";
import { likely, type Site, typeAt } from "../context/site.ts";
import type { Guesser } from "../guesses/guesser.ts";
import { attributesUsedOn, everydayClasses } from "../guesses/resemblance.ts";
import { isVague } from "../guesses/tracer.ts";
import { alternativesOf, classesOf } from "../names/resolve.ts";
import { receiverBefore } from "../usage/scan.ts";
import { mostCounted } from "../usage/tally.ts";
import { type Completion, Rank, rankByPrivacy } from "./item.ts";
import { classCompletions, type Wishes } from "./members.ts";

const MAX_RESEMBLING_CLASSES = 3;
const MAX_POPULAR_NAMES = 150;

/** How far to trust each source, where a member of the value's own type has 1. */
const TRUST = { usedOnIt: 1, resembling: 0.5, usedOnNamesake: 0.4, popular: 0.1, everyday: 0.03, besideType: 0.4 };

/** Whether a value may have attributes that its type does not show. */
export function isOpenEnded(site: Site, receiver: ast.Expression): boolean {
  const { program, ctx } = site;
  const type = infer(ctx, receiver);
  const hasHiddenMembers = alternativesOf(program, type).some((alternative) => {
    const [cls] = classesOf(program, alternative);
    return cls && (classDetailsOf(program, cls).hasUnknownBase || findMember(program, cls, "__getattr__"));
  });
  return isVague(type) || (hasHiddenMembers && !someMember(type, ({ kind }) => kind === "module"));
}

function usedName({ usage }: Guesser, label: string, trust: number): Completion {
  const isCalled = usage.here.uses.calledAttributes.has(label) || usage.elsewhere.calledAttributes.has(label);
  return { label, kind: isCalled ? "method" : "field", rank: rankByPrivacy(label, Rank.Local), trust };
}

/** What a class uses on `self` and does not define comes from a subclass, a mixin or outside. */
export function undefinedOnSelf(guesser: Guesser, site: Site, receiver: ast.Expression): Completion[] {
  const { ctx, scope } = site;
  const isSelf = someMember(typeAt(site, receiver), (type) => type.kind === "variable" && type.flavor === "self");
  const used = isSelf ? attributesUsedOn(scope, ctx, receiver, ctx.owner.parent) : [];
  return [...used].map((label) => usedName(guesser, label, TRUST.besideType));
}

/** The members of the receiver's type, which may be a guess, and then the others. */
export function withGuessedMembers(
  guesser: Guesser,
  site: Site,
  receiver: ast.Expression,
  known: readonly Completion[],
  wishes: Wishes,
): Completion[] {
  const { usage, resemblances } = guesser;
  const { program, ctx, scope } = site;
  const scale = isVague(typeAt(site, receiver)) ? 1 : TRUST.besideType;
  const isGuess = typeAt(site, receiver) !== likely(infer(ctx, receiver));
  const items = known.map((item): Completion => ({ ...item, isGuess }));
  const taken = new Set(known.map(({ label }) => label));
  const isNew = (name: string): boolean => !taken.has(name) && wishes.matches(name);
  const add = (item: Completion): void => {
    items.push(item);
    taken.add(item.label);
  };
  const offer = (names: Iterable<string>, trust: number, limit = Infinity): void => {
    let count = 0;
    for (const name of names) {
      if (isNew(name)) add(usedName(guesser, name, trust));
      if (taken.has(name) && ++count >= limit) return;
    }
  };
  const own = attributesUsedOn(scope, ctx, receiver);
  const key = receiverBefore(scope.text, receiver.end);
  const onNamesakes = [usage.here.uses, usage.elsewhere].flatMap((uses) => [uses.on(key), uses.onNamesLike(key)]);
  const namesakeTrust = (name: string): number =>
    onNamesakes.some((counts) => counts.has(name)) ? TRUST.usedOnNamesake : 0;

  let place = 0;
  for (const { cls } of resemblances.of(ctx, receiver)) {
    const classes = classDetailsOf(program, cls).mro.map((base) => base.cls);
    const trust = (scale * TRUST.resembling) / ++place;
    const matches = (name: string): boolean => isNew(name) && !isSpecialName(name);
    for (const item of classCompletions(program, classes, undefined, { ...wishes, matches }))
      add({
        ...item,
        trust: own.has(item.label) ? TRUST.usedOnIt : Math.max(trust, scale * namesakeTrust(item.label)),
        isGuess: true,
      });
    if (place === MAX_RESEMBLING_CLASSES) break;
  }
  offer(own, TRUST.usedOnIt);
  for (const counts of onNamesakes) offer(mostCounted(counts), scale * TRUST.usedOnNamesake, MAX_POPULAR_NAMES);
  offer(usage.here.uses.attributes.keys(), scale * TRUST.popular, MAX_POPULAR_NAMES);
  offer(usage.popularAttributes, scale * TRUST.popular, MAX_POPULAR_NAMES);
  for (const members of [...everydayClasses(program).values()].slice(0, 4))
    offer(
      [...members].filter((name) => !name.startsWith("_")),
      scale * TRUST.everyday,
    );
  return items;
}
