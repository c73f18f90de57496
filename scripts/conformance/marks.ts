// The comments with which the typing conformance suite says where errors belong.

/** `# E` needs an error, `# E?` allows one, `# E[tag]` needs one in its group, and `# E[tag+]` at least one. */
const MARK = /# E(?:(\?)|\[([^\]]+)\])?(?=[: ]|$)/g;

interface Marks {
  readonly required: Set<number>;
  readonly allowed: Set<number>;
  readonly groups: Map<string, number[]>;
}

interface Disagreement {
  readonly line: number;
  readonly problem: string;
}

function marksIn(text: string): Marks {
  const required = new Set<number>();
  const allowed = new Set<number>();
  const groups = new Map<string, number[]>();
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (line.trimStart().startsWith("#")) continue;
    const number = index + 1;
    for (const [, isOptional, tag] of line.matchAll(MARK)) {
      allowed.add(number);
      if (tag) groups.set(tag, [...(groups.get(tag) ?? []), number]);
      else if (!isOptional) required.add(number);
    }
  }
  return { required, allowed, groups };
}

/** Where a file's marks and its errors disagree, in line order. `errors` maps a one-based line to a message. */
export function disagreements(text: string, errors: ReadonlyMap<number, string>): Disagreement[] {
  const { required, allowed, groups } = marksIn(text);
  const found: Disagreement[] = [];
  for (const line of required) {
    if (!errors.has(line)) found.push({ line, problem: "expected an error" });
  }
  for (const [line, message] of errors) {
    if (!allowed.has(line)) found.push({ line, problem: `unexpected error: ${message}` });
  }
  for (const [tag, lines] of groups) {
    const count = lines.filter((line) => errors.has(line)).length;
    const allowsMore = tag.endsWith("+");
    if (count === 1 || (count > 1 && allowsMore)) continue;
    const expected = allowsMore ? "at least one error" : "exactly one error";
    found.push({
      line: Math.min(...lines),
      problem: `expected ${expected} on the lines of [${tag}], but got ${count}`,
    });
  }
  return found.sort((a, b) => a.line - b.line);
}
