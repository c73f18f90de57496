import { chmodSync, closeSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";

/** Readers see the old content or the new, never a part. The file keeps its mode. A link is replaced, not followed. */
export function writeAtomically(path: string, content: string | Uint8Array | readonly Uint8Array[]): void {
  const partial = `${path}.${process.pid}.tmp`;
  const mode = statSync(path, { throwIfNoEntry: false })?.mode;
  try {
    const descriptor = openSync(partial, "wx");
    try {
      for (const piece of [content].flat()) writeFileSync(descriptor, piece);
    } finally {
      closeSync(descriptor);
    }
    if (mode !== undefined) chmodSync(partial, mode);
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}
