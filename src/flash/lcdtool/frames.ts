import { crc32 } from 'node:zlib';

/** What a frame carries, in either direction. docs/protocol.md has the byte tables. */
export interface Frame {
  type: number;
  number: number;
  body: Buffer;
}

const HEAD_BYTES = 3;
const CRC_BYTES = 4;
/** COBS stands a length byte before each run of up to this many non-zero bytes. */
const LONGEST_RUN = 254;

/** The most bytes that a frame with this body takes on the wire. */
export function wireBytes(bodyBytes: number): number {
  const plainBytes = HEAD_BYTES + bodyBytes + CRC_BYTES;
  return plainBytes + Math.floor(plainBytes / LONGEST_RUN) + 3;
}

/** A zero on both sides, and none between: whatever came before, the receiver starts afresh. */
export function encodeFrame({ type, number, body }: Frame): Buffer {
  const plain = Buffer.alloc(HEAD_BYTES + body.length + CRC_BYTES);
  plain[0] = type;
  plain.writeUInt16LE(number, 1);
  plain.set(body, HEAD_BYTES);
  plain.writeUInt32LE(crc32(plain.subarray(0, -CRC_BYTES)), plain.length - CRC_BYTES);

  const wire = Buffer.alloc(wireBytes(body.length));
  let lengthAt = 1;
  let end = 2;
  for (let at = 0; at < plain.length; at++) {
    const byte = plain[at]!;
    if (byte !== 0) wire[end++] = byte;
    if (byte === 0 || end - lengthAt > LONGEST_RUN) {
      wire[lengthAt] = end - lengthAt;
      lengthAt = end++;
    }
  }
  wire[lengthAt] = end - lengthAt;
  return wire.subarray(0, end + 1);
}

/** Finds the intact frames in a byte stream, and drops everything else. */
export class FrameReader {
  readonly #plain: Buffer;
  #length = 0;
  #leftInRun = 0;
  #zeroIsDue = false;

  constructor(maxBodyBytes: number) {
    this.#plain = Buffer.alloc(HEAD_BYTES + maxBodyBytes + CRC_BYTES);
  }

  push(bytes: Uint8Array): Frame[] {
    const frames: Frame[] = [];
    // A store past the end of #plain is ignored, and #end() then sees the excess in #length.
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === 0) {
        const frame = this.#end();
        if (frame) frames.push(frame);
      } else if (this.#leftInRun > 0) {
        this.#plain[this.#length++] = byte;
        this.#leftInRun--;
      } else {
        if (this.#zeroIsDue) this.#plain[this.#length++] = 0;
        this.#leftInRun = byte - 1;
        this.#zeroIsDue = this.#leftInRun < LONGEST_RUN;
      }
    }
    return frames;
  }

  #end(): Frame | undefined {
    const plain = this.#plain;
    const crcAt = this.#length - CRC_BYTES;
    const whole = this.#leftInRun === 0 && crcAt >= HEAD_BYTES && this.#length <= plain.length;
    this.#length = 0;
    this.#leftInRun = 0;
    this.#zeroIsDue = false;
    if (!whole || crc32(plain.subarray(0, crcAt)) !== plain.readUInt32LE(crcAt)) return undefined;
    return {
      type: plain[0]!,
      number: plain.readUInt16LE(1),
      body: Buffer.from(plain.subarray(HEAD_BYTES, crcAt)),
    };
  }
}
