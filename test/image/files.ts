import { crc32, deflateSync } from 'node:zlib';
import sharp, { type Sharp } from 'sharp';
import type { Raster } from '../../src/image/raster.js';

export function pixelAt({ width, data }: Raster, x: number, y: number) {
  return [...data.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];
}

export function open({ width, height, data }: Raster): Sharp {
  return sharp(data, { raw: { width, height, channels: 4 } });
}

/** An animation of these frames, ready for `.gif()` or `.webp()`. */
export function filmOf(frames: Raster[]): Sharp {
  const { width, height } = frames[0];
  const raw = { width, height: height * frames.length, channels: 4, pageHeight: height } as const;
  return sharp(Buffer.concat(frames.map(({ data }) => data)), { raw });
}

export function svg(attributes: string, body: string) {
  return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`);
}

interface BmpParts {
  width: number;
  height: number;
  bits: number;
  pixels: number[];
  compression?: number;
  headerBytes?: number;
  /** Words from byte 54 on: the masks, or a palette of 0xRRGGBB. */
  words?: number[];
}

/** A BMP file whose two size fields are left 0. */
export function bmpOf({
  width,
  height,
  bits,
  pixels,
  compression = 0,
  headerBytes = 40,
  words = [],
}: BmpParts) {
  const head = Buffer.alloc(Math.max(14 + headerBytes, 54 + words.length * 4));
  head.write('BM');
  head.writeUInt32LE(head.length, 10);
  head.writeUInt32LE(headerBytes, 14);
  head.writeInt32LE(width, 18);
  head.writeInt32LE(height, 22);
  head.writeUInt16LE(1, 26);
  head.writeUInt16LE(bits, 28);
  head.writeUInt32LE(compression, 30);
  for (const [index, word] of words.entries()) head.writeUInt32LE(word, 54 + index * 4);
  return Buffer.concat([head, Buffer.from(pixels)]);
}

export type Chunk = [type: string, data: Uint8Array];

export function pngHeader(width: number, height: number, depth: number, colorType: number): Chunk {
  const data = Buffer.alloc(13);
  data.writeUInt32BE(width, 0);
  data.writeUInt32BE(height, 4);
  data.set([depth, colorType], 8);
  return ['IHDR', data];
}

export function pngRows(rows: ArrayLike<number>): Chunk {
  return ['IDAT', deflateSync(Uint8Array.from(rows))];
}

/** A PNG file of these chunks and an end, with right checksums. */
export function pngOf(...chunks: Chunk[]) {
  const framed = [...chunks, ['IEND', Buffer.alloc(0)] as Chunk].map(([type, data]) => {
    const chunk = Buffer.alloc(data.length + 12);
    chunk.writeUInt32BE(data.length);
    chunk.write(type, 4, 'latin1');
    chunk.set(data, 8);
    chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
    return chunk;
  });
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...framed]);
}

/** An uncompressed gray TIFF with its directory first, so that a cut takes only pixels. */
export function tiffOf(width: number, height: number) {
  const tags = {
    256: width,
    257: height,
    258: 8,
    259: 1,
    262: 1,
    273: 110,
    278: height,
    279: width * height,
  };
  const file = Buffer.alloc(110 + width * height, 0x80).fill(0, 0, 110);
  file.write('II*\0\x08\0\0\0\x08\0', 'latin1');
  for (const [index, [tag, value]] of Object.entries(tags).entries()) {
    const at = 10 + index * 12;
    file.writeUInt16LE(Number(tag), at);
    file.writeUInt16LE(3, at + 2);
    file.writeUInt32LE(1, at + 4);
    file.writeUInt16LE(value, at + 8);
  }
  return file;
}
