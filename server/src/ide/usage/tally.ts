import { CALLED, stemOf, type Use } from "./scan.ts";

export type Counts = ReadonlyMap<string, number>;

const NO_COUNTS: Counts = new Map();

/** How often each name came up, under each of some headings. */
export class Tally {
  private readonly byHeading = new Map<string, Map<string, number>>();

  add(heading: string, name: string, amount: number): void {
    const counts = this.byHeading.get(heading) ?? new Map<string, number>();
    const count = (counts.get(name) ?? 0) + amount;
    if (count > 0) counts.set(name, count);
    else counts.delete(name);
    if (counts.size > 0) this.byHeading.set(heading, counts);
    else this.byHeading.delete(heading);
  }

  under(heading: string): Counts {
    return this.byHeading.get(heading) ?? NO_COUNTS;
  }
}

/** The uses in some code, by what they are used on. */
export class UseCounts {
  private readonly tally = new Tally();

  add({ receiver, name, lead, isCalled }: Use, amount: number): void {
    const { tally } = this;
    tally.add(receiver, name, amount);
    if (receiver === CALLED) return;
    tally.add("*", name, amount);
    tally.add(`~${stemOf(receiver)}`, name, amount);
    if (lead !== "") tally.add(`${lead} ${receiver}`, name, amount);
    if (isCalled) tally.add("*()", name, amount);
  }

  on(receiver: string): Counts {
    return this.tally.under(receiver);
  }

  /** As in `raise errors.` */
  after(lead: string, receiver: string): Counts {
    return this.tally.under(`${lead} ${receiver}`);
  }

  onNamesLike(receiver: string): Counts {
    return this.tally.under(`~${stemOf(receiver)}`);
  }

  get attributes(): Counts {
    return this.tally.under("*");
  }

  get calledAttributes(): Counts {
    return this.tally.under("*()");
  }
}

/** The names with the highest counts, highest first. */
export function mostCounted(counts: Counts, limit = Infinity): string[] {
  return [...counts]
    .sort(([nameA, a], [nameB, b]) => b - a || (nameA < nameB ? -1 : 1))
    .slice(0, limit)
    .map(([name]) => name);
}
