export const DIGEST_LENGTH = 12;
const SHORT_TEXT = 200;

/** A 64-bit hash against accidents, not attacks. Loading Node's own would take longer than a run with nothing to do. */
export class Hasher {
  high = 0x243f6a88;
  low = 0x13198a2e;

  /** For a given state, no two words lead to the same next one. */
  word(word: number): this {
    const high = Math.imul(this.high ^ word, 0x85ebca6b);
    const low = Math.imul(this.low + word, 0xc2b2ae35);
    this.low = ((low ^ (low >>> 15)) + (high >>> 7)) | 0;
    this.high = ((high ^ (high >>> 13)) + this.low) | 0;
    return this;
  }

  text(text: string, start = 0, end = text.length): this {
    if (end - start > SHORT_TEXT) return this.bytes(Buffer.from(text.slice(start, end), "utf16le"));
    let i = start;
    for (; i + 1 < end; i += 2) this.word(text.charCodeAt(i) | (text.charCodeAt(i + 1) << 16));
    if (i < end) this.word(text.charCodeAt(i));
    return this.word(end - start);
  }

  bytes(bytes: Uint8Array): this {
    const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
    const words = new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length >> 2);
    let { high, low } = this;
    // Two chains that the processor can run side by side.
    for (let i = 0; i < words.length; i++) {
      const word = words[i] as number;
      high = Math.imul(high ^ word, 0x85ebca6b);
      low = Math.imul(low + word, 0xc2b2ae35);
      high ^= high >>> 13;
      low ^= low >>> 15;
    }
    this.high = high;
    this.low = low;
    for (let i = words.length * 4; i < aligned.length; i++) this.word(aligned[i] as number);
    return this.word(bytes.length);
  }

  digest(): string {
    const { high, low } = this;
    const sign = (bits: number): number => 48 + (bits & 63);
    // biome-ignore format: a table
    return String.fromCharCode(
      sign(high), sign(high >>> 6), sign(high >>> 12), sign(high >>> 18), sign(high >>> 24), sign(high >>> 30),
      sign(low), sign(low >>> 6), sign(low >>> 12), sign(low >>> 18), sign(low >>> 24), sign(low >>> 30),
    );
  }
}

export function hashOfText(text: string): string {
  return new Hasher().text(text).digest();
}

export function hashOfBytes(bytes: Uint8Array): string {
  return new Hasher().bytes(bytes).digest();
}
