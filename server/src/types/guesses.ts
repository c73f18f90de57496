import { guessed, instance, tuple, UNKNOWN } from "./constructors.ts";
import { isFixedLength } from "./tuples.ts";
import type { Type } from "./type.ts";
import { filterUnion, mapUnion, membersOf } from "./union.ts";

/** Only what inference could not tell gets a guess, so checks see the same type as before. */
export function withGuess(inferred: Type, guess: Type): Type {
  if (guess.kind === "any") return guess.guess ? withGuess(inferred, guess.guess) : inferred;
  const options = membersOf(guess);
  const news = filterUnion(guess, (option) => !membersOf(inferred).includes(option));
  return mapUnion(inferred, (member) => {
    if (member.kind === "any") return guessed(news.kind === "never" ? guess : news);
    if (member.kind === "instance" && !member.wrapped) {
      const twin = options.find((option) => option.kind === "instance" && option.cls === member.cls);
      return twin?.kind === "instance" ? instance(member.cls, withGuesses(member.args, twin.args)) : member;
    }
    if (member.kind !== "tuple" || !isFixedLength(member)) return member;
    const twin = options.find(
      (option) => option.kind === "tuple" && isFixedLength(option) && option.elements.length === member.elements.length,
    );
    return twin?.kind === "tuple" ? tuple(withGuesses(member.elements, twin.elements)) : member;
  });
}

function withGuesses(inferred: readonly Type[], documented: readonly Type[]): Type[] {
  return inferred.map((type, i) => withGuess(type, documented[i] ?? UNKNOWN));
}
