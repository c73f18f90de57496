export const DIGEST_LENGTH = 12;
const SHORT_TEXT = 200;

/** A 64-bit hash against accidents, not attacks. Loading Node's own would take longer than a run with nothing to do. */
export class Hasher {
  high = 0x243f6a88;
  low = 0x13198a2e;

  copy(): Hasher {
    const copy = new Hasher();
    copy.high = this.high;
    copy.low = this.low;
    return copy;
  }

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
    let { high, low } = this;
    for (let i = start; i < end; i++) {
      const unit = text.charCodeAt(i);
      high = Math.imul(high ^ unit, 0x85ebca6b);
      low = Math.imul(low + unit, 0xc2b2ae35);
      high ^= high >>> 13;
      low ^= low >>> 15;
    }
    this.high = high;
    this.low = low;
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
    // biome-ignore format: a table
    return String.fromCharCode(
      48 + (high & 63), 48 + ((high >>> 6) & 63), 48 + ((high >>> 12) & 63),
      48 + ((high >>> 18) & 63), 48 + ((high >>> 24) & 63), 48 + (high >>> 30),
      48 + (low & 63), 48 + ((low >>> 6) & 63), 48 + ((low >>> 12) & 63),
      48 + ((low >>> 18) & 63), 48 + ((low >>> 24) & 63), 48 + (low >>> 30),
    );
  }
}

export function hashOfText(text: string): string {
  return new Hasher().text(text).digest();
}

export function hashOfBytes(bytes: Uint8Array): string {
  return new Hasher().bytes(bytes).digest();
}
