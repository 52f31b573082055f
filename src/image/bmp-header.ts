import { LcdError } from '../errors.js';
import { cutOff, damaged } from './source.js';

export interface BmpHeader {
  width: number;
  height: number;
  topDown: boolean;
  bits: number;
  /** `embedded` is a whole PNG or JPEG file in place of the pixels. */
  coding: 'plain' | 'rle' | 'embedded';
  /** Red, green, blue and alpha, for 16 and 32 bits. */
  masks: number[];
  /** Entries of blue, green, red and perhaps a spare byte. */
  palette: Buffer;
  paletteEntryBytes: number;
  pixelsOffset: number;
  profile?: Buffer;
}

const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const WINDOWS_HEADER_BYTES = [40, 52, 56, 108, 124];
const V5_HEADER_BYTES = 124;
const PROFILE_EMBEDDED = 0x4d424544;
const PROFILE_LINKED = 0x4c494e4b;

function unsupported(encoding: string): LcdError {
  return new LcdError(
    `this BMP file uses ${encoding}, which lcdtool does not read`,
    'Save it as a 24-bit BMP or a PNG.',
  );
}

/** OS/2 gave the numbers 3 and 4 other meanings than Windows did; the depth tells them apart. */
function codingOf(compression: number, bits: number): BmpHeader['coding'] {
  if (compression === 3 && bits === 1) throw unsupported('OS/2 Huffman 1D compression');
  if (compression >= 11 && compression <= 13) throw unsupported('CMYK');
  if (compression > 6) throw unsupported(`compression type ${compression}`);
  if (compression === 4 && bits === 24) return 'rle';
  if (compression === 4 || compression === 5) return 'embedded';
  const depths =
    compression === 0 ? [1, 2, 4, 8, 16, 24, 32, 64] : compression <= 2 ? [8 / compression] : [16, 32];
  if (!depths.includes(bits))
    throw damaged('bmp', `${bits} bits a pixel cannot go with compression type ${compression}`);
  return compression === 1 || compression === 2 ? 'rle' : 'plain';
}

function checkMasks(masks: number[], bits: number): void {
  let used = 0;
  for (const mask of masks) {
    const contiguous = ((mask + (mask & -mask)) & mask) === 0;
    if (!contiguous || mask & used || mask >= 2 ** bits)
      throw damaged('bmp', 'its colour masks make no sense');
    used |= mask;
  }
  if (masks.slice(0, 3).every((mask) => mask === 0)) throw damaged('bmp', 'its colour masks are empty');
}

/** The sizes of the file and of its pixels are not read: Photoshop and others get them wrong. */
export function readBmpHeader(file: Buffer): BmpHeader {
  const headerBytes = file.readUInt32LE(FILE_HEADER_BYTES);
  const isCore = headerBytes === CORE_HEADER_BYTES;
  const isWindows = WINDOWS_HEADER_BYTES.includes(headerBytes);
  if (!isCore && !isWindows && (headerBytes < 16 || headerBytes > 64)) {
    throw damaged('bmp', `no version of the format has a header of ${headerBytes} bytes`);
  }
  let end = FILE_HEADER_BYTES + headerBytes;
  if (file.length < end) throw cutOff('bmp');
  // OS/2 headers may stop after any field, and the rest are then 0.
  const field = (offset: number): number => (offset + 4 <= end ? file.readUInt32LE(offset) : 0);

  const width = isCore ? file.readUInt16LE(18) : file.readInt32LE(18);
  const height = isCore ? file.readUInt16LE(20) : file.readInt32LE(22);
  const bits = file.readUInt16LE(isCore ? 24 : 28);
  if (width <= 0 || height === 0) throw damaged('bmp', `its size is ${width}x${height}`);
  const compression = field(30);
  const coding = codingOf(compression, bits);

  let masks = bits === 16 ? [0x7c00, 0x03e0, 0x001f, 0] : [0xff0000, 0xff00, 0xff, 0xff000000];
  if (compression === 3 || compression === 6) {
    if (!isWindows) throw damaged('bmp', 'an OS/2 header cannot have colour masks');
    end = Math.max(end, compression === 3 ? 66 : 70);
    if (file.length < end) throw cutOff('bmp');
    masks = [54, 58, 62, 66].map(field);
    checkMasks(masks, bits);
  }

  const paletteEntryBytes = isCore ? 3 : 4;
  const paletteBytes = bits <= 8 ? Math.min(field(46) || 1 << bits, 1 << bits) * paletteEntryBytes : 0;
  // Some small writers leave the offset 0, and mean that the pixels follow at once.
  const pixelsOffset = field(10) || end + (coding === 'embedded' ? 0 : paletteBytes);
  if (pixelsOffset < end) throw damaged('bmp', 'its pixels start inside its header');
  if (pixelsOffset >= file.length) throw cutOff('bmp');
  const palette = file.subarray(end, Math.min(end + paletteBytes, pixelsOffset));

  const hasProfile =
    headerBytes === V5_HEADER_BYTES && [PROFILE_EMBEDDED, PROFILE_LINKED].includes(field(70));
  const profileOffset = FILE_HEADER_BYTES + field(126);
  const profile = hasProfile ? file.subarray(profileOffset, profileOffset + field(130)) : undefined;
  const topDown = height < 0;
  return {
    width,
    height: Math.abs(height),
    topDown,
    bits,
    coding,
    masks,
    palette,
    paletteEntryBytes,
    pixelsOffset,
    profile,
  };
}
