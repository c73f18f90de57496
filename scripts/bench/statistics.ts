export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Measured values, by name. */
export type Figures = Readonly<Record<string, number>>;

/** One value for each figure, from all that the rows have for it. */
export function combine(rows: readonly Figures[], average: (values: readonly number[]) => number): Figures {
  const names = Object.keys(rows[0] ?? {});
  return Object.fromEntries(names.map((name) => [name, average(rows.map((row) => row[name] ?? Number.NaN))]));
}
