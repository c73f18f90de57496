import { createRequire } from "node:module";
import type { Located } from "./located.ts";

/** An identity for each diagnostic that outlives a move of its line, by which CI tells new ones from old. */
export function fingerprintsOf(diagnostics: readonly Located[]): string[] {
  // Loading it takes milliseconds, which the other formats should not pay.
  const { createHash }: typeof import("node:crypto") = createRequire(import.meta.url)("node:crypto");
  const seen = new Map<string, number>();
  return diagnostics.map(({ file, rule, sourceLine }) => {
    const key = JSON.stringify([file, rule, sourceLine.trim()]);
    const earlier = seen.get(key) ?? 0;
    seen.set(key, earlier + 1);
    return createHash("sha256").update(`${key}${earlier}`).digest("hex").slice(0, 32);
  });
}
