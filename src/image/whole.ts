import type { PictureKind } from './sniff.js';
import { cutOff, damaged } from './source.js';

// The decoders behind sharp are made for browsers, which show as much of a picture as has arrived.
// These checks find what they would pass over.

/** How many pixels GIF's LZW codes make. Only the lengths of the strings are needed for that. */
function lzwPixels(codes: Buffer, rootBits: number): number {
  const clear = 1 << rootBits;
  const lengths = new Uint16Array(4096).fill(1);
  let pixels = 0;
  let next = clear + 2;
  let bits = rootBits + 1;
  let previous = -1;
  for (let at = 0, held = 0, heldBits = 0; ; ) {
    for (; heldBits < bits; heldBits += 8) {
      if (at === codes.length) return pixels;
      held |= codes[at++]! << heldBits;
    }
    const code = held & ((1 << bits) - 1);
    held >>= bits;
    heldBits -= bits;
    if (code === clear) {
      [next, bits, previous] = [clear + 2, rootBits + 1, -1];
      continue;
    }
    if (previous >= 0 && next < 4096) lengths[next++] = lengths[previous]! + 1;
    if (code === clear + 1 || code >= next) return pixels;
    if (next === 1 << bits && bits < 12) bits++;
    pixels += lengths[code]!;
    previous = code;
  }
}

function checkGif(file: Buffer): void {
  let at = 0;
  const take = (bytes: number): Buffer => {
    if (at + bytes > file.length) throw cutOff('gif');
    at += bytes;
    return file.subarray(at - bytes, at);
  };
  const takePalette = (flags: number): Buffer => take(flags & 0x80 ? 6 << (flags & 7) : 0);
  const takeBlocks = (): Buffer => {
    const blocks = [];
    for (let bytes = take(1)[0]!; bytes > 0; bytes = take(1)[0]!) blocks.push(take(bytes));
    return Buffer.concat(blocks);
  };
  takePalette(take(13)[10]!);
  for (let frame = 0, mark = take(1)[0]; mark !== 0x3b; mark = take(1)[0]) {
    if (mark === 0x21) {
      take(1);
      takeBlocks();
    } else if (mark === 0x2c) {
      const descriptor = take(9);
      takePalette(descriptor[8]!);
      const rootBits = take(1)[0]!;
      if (
        rootBits > 11 ||
        lzwPixels(takeBlocks(), rootBits) < descriptor.readUInt16LE(4) * descriptor.readUInt16LE(6)
      ) {
        throw damaged('gif', `frame ${frame} lacks some of its pixels`);
      }
      frame++;
    } else throw damaged('gif', `there is no block at byte ${at - 1}`);
  }
}

function checkJpeg(file: Buffer): void {
  // The segments before the first scan are skipped, because a thumbnail among them has an end mark too.
  let at = 2;
  while (at + 4 <= file.length && file[at] === 0xff && file[at + 1] !== 0xda) {
    at += file[at + 1] === 0xff ? 1 : 2 + file.readUInt16BE(at + 2);
  }
  if (!file.includes('\xff\xd9', at, 'latin1')) throw cutOff('jpeg');
}

/** Throws if a JPEG, GIF or WebP file stops early. */
export function checkWhole(file: Buffer, kind: PictureKind): void {
  if (kind === 'gif') checkGif(file);
  if (kind === 'jpeg') checkJpeg(file);
  if (kind === 'webp' && file.readUInt32LE(4) + 8 > file.length) throw cutOff('webp');
}
