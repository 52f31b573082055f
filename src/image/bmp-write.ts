import type { Raster } from './raster.js';

const HEADER_BYTES = 54;
const PIXELS_PER_METRE = 3780;

/** A 24-bit, bottom-up, uncompressed BMP: the one kind that every vendor's tool reads. Alpha is dropped. */
export function encodeBmp({ width, height, data }: Raster): Uint8Array {
  const stride = Math.ceil((width * 3) / 4) * 4;
  const file = Buffer.alloc(HEADER_BYTES + stride * height);
  file.write('BM');
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(HEADER_BYTES, 10);
  file.writeUInt32LE(40, 14);
  file.writeInt32LE(width, 18);
  file.writeInt32LE(height, 22);
  file.writeUInt16LE(1, 26);
  file.writeUInt16LE(24, 28);
  file.writeUInt32LE(stride * height, 34);
  file.writeUInt32LE(PIXELS_PER_METRE, 38);
  file.writeUInt32LE(PIXELS_PER_METRE, 42);
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0, to = HEADER_BYTES + (height - 1 - y) * stride; x < width; x++, from += 4, to += 3) {
      file[to] = data[from + 2]!;
      file[to + 1] = data[from + 1]!;
      file[to + 2] = data[from]!;
    }
  }
  return file;
}
