import { cutOff, damaged } from './source.js';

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

/** A frame of one transparent pixel, in the far corner of a canvas of this size. */
function cornerFrame([width, height]: number[]): Buffer {
  const control = '21f9040100000000';
  const descriptor = '2c000000000100010080';
  const palette = '000000000000';
  const codes = '0202440100';
  const frame = Buffer.from(control + descriptor + palette + codes, 'hex');
  frame.writeUInt16LE(width! - 1, 9);
  frame.writeUInt16LE(height! - 1, 11);
  return frame;
}

/**
 * The decoder behind sharp is a browser's, and shows as much of a frame as it finds; here that is an error.
 * It also distrusts a canvas that is large or the size of a monitor, such as 640x480, and ends it where the
 * first frame does. So a first frame that stops short gets another in front, to be skipped.
 */
export function prepareGif(file: Buffer): { file: Buffer; skippedFrames: number } {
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
  const blocksOffset = at;
  const canvas = [file.readUInt16LE(6), file.readUInt16LE(8)];
  let isSmaller = false;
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
      if (frame++ === 0) {
        const reach = [0, 2].map((axis) => descriptor.readUInt16LE(axis) + descriptor.readUInt16LE(4 + axis));
        const margins = canvas.map((side, axis) => side - reach[axis]!);
        isSmaller = Math.max(...margins) > 0 && Math.min(...margins, ...canvas.map((side) => side - 1)) >= 0;
      }
    } else throw damaged('gif', `there is no block at byte ${at - 1}`);
  }
  if (!isSmaller) return { file, skippedFrames: 0 };
  const parts = [file.subarray(0, blocksOffset), cornerFrame(canvas), file.subarray(blocksOffset)];
  return { file: Buffer.concat(parts), skippedFrames: 1 };
}
