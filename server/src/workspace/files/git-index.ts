/** The paths in Git's index: the files that a repository tracks. */

const HEADER_SIZE = 12;
/** An entry's times, device, inode, mode, owner and size. */
const STATUS_SIZE = 40;
const EXTENDED_FLAG = 0x4000;

/** Reads versions 2 to 4 of the format. What is damaged or unknown gives no paths. */
export function pathsInIndex(content: Uint8Array, hashSize: number): string[] {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (bytes.length < HEADER_SIZE || bytes.toString("latin1", 0, 4) !== "DIRC") return [];
  const isCompressed = bytes.readUInt32BE(4) === 4;
  const paths: string[] = [];
  let previous: Buffer = Buffer.alloc(0);
  for (let left = bytes.readUInt32BE(8), entry = HEADER_SIZE; left > 0; left--) {
    let at = entry + STATUS_SIZE + hashSize + 2;
    if (at >= bytes.length) return [];
    if (bytes.readUInt16BE(at - 2) & EXTENDED_FLAG) at += 2;
    // Version 4 says how many bytes to drop from the path before.
    let dropped = isCompressed ? -1 : previous.length;
    for (let hasMore = isCompressed; hasMore; at++) {
      const byte = bytes[at] ?? 0;
      dropped = (dropped + 1) * 128 + (byte & 127);
      hasMore = byte >= 128;
    }
    const end = bytes.indexOf(0, at);
    if (end < 0 || dropped > previous.length) return [];
    previous = Buffer.concat([previous.subarray(0, previous.length - dropped), bytes.subarray(at, end)]);
    paths.push(previous.toString());
    entry = isCompressed ? end + 1 : entry + ((end - entry + 8) & ~7);
  }
  return paths;
}
