/** How well a name fits what was typed: lower is better, and undefined is no match. */
export function matchRank(typed: string, name: string): number | undefined {
  if (name === typed) return 0;
  if (name.startsWith(typed)) return 1;
  const [wanted, lowered] = [typed.toLowerCase(), name.toLowerCase()];
  if (lowered.startsWith(wanted)) return 2;
  if (lowered.includes(wanted)) return 3;
  let position = 0;
  for (const letter of wanted) {
    position = lowered.indexOf(letter, position) + 1;
    if (position === 0) return undefined;
  }
  return 4;
}
