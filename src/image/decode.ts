import { LcdError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Size } from '../schema/values.js';
import { formatCount, formatSize, plural } from '../units.js';
import { decodeBmp } from './bmp.js';
import { readBmpHeader } from './bmp-header.js';
import { profileWarnings } from './profile.js';
import type { Raster } from './raster.js';
import { decodeWithSharp } from './sharp.js';
import { sniffPicture } from './sniff.js';
import { type Admit, asBuffer, damaged, type Source } from './source.js';
import { crop, padTo, type Shaping, transform, turnedSize } from './transform.js';

export interface Frames {
  /** Made one at a time, and not yet padded to `resize`. */
  frames: Iterable<Raster>;
  sequence: boolean;
  delaysMs?: number[];
  warnings: string[];
}

/** The resampler keeps a row of the source, and weights for each of its pixels. libpng stops here too. */
const SOURCE_PIXELS_PER_SIDE = 1_000_000;

function checkSource({ width, height }: Size, frames: number): void {
  if (width * height * frames <= LIMITS.sourcePixels && Math.max(width, height) <= SOURCE_PIXELS_PER_SIDE)
    return;
  throw new LcdError(
    `it claims ${frames > 1 ? `${plural(frames, 'frame')} of ` : ''}${width}x${height} pixels, and the limit is ` +
      `${LIMITS.sourcePixels / 1e6} megapixels (${formatCount(SOURCE_PIXELS_PER_SIDE)} a side)`,
    'Make it smaller in a picture editor.',
  );
}

function cellCount({ width, height }: Size, frames: number, grid: Size): number {
  if (frames > 1) {
    throw new LcdError(
      'an animation cannot also be cut by a grid',
      'Leave "grid" out, or set "animate" to false.',
    );
  }
  if (width % grid.width !== 0 || height % grid.height !== 0) {
    throw new LcdError(
      `its ${width}x${height} pixels do not divide into cells of ${grid.width}x${grid.height}`,
      '"grid" is the size of one cell in pixels. The sheet must have no margins or gaps.',
    );
  }
  return (width / grid.width) * (height / grid.height);
}

function admission(shaping: Shaping, check?: (size: Size, count: number) => void): Admit {
  return (width, height, frames = 1) => {
    const source = { width, height };
    checkSource(source, frames);
    const count = shaping.grid ? cellCount(source, frames, shaping.grid) : frames;
    if (count > LIMITS.pictures) {
      throw new LcdError(
        `it makes ${plural(count, 'frame')}, and the limit is ${plural(LIMITS.pictures, 'picture')}`,
        shaping.grid
          ? '"grid" is the size of one cell in pixels, not a number of cells.'
          : 'Shorten the animation.',
      );
    }
    const size = shaping.resize ?? turnedSize(shaping.grid ?? source, shaping.rotate);
    if (Math.max(size.width, size.height) > LIMITS.pixelsPerSide) {
      throw new LcdError(
        `it is ${size.width}x${size.height} pixels, and the limit is ${formatCount(LIMITS.pixelsPerSide)} a side`,
        'Make it smaller with --resize.',
      );
    }
    check?.(size, count);
  };
}

function readBmp(file: Buffer, shaping: Shaping, admit: Admit): Source | Promise<Source> {
  const header = readBmpHeader(file);
  if (header.coding === 'embedded') {
    const inner = file.subarray(header.pixelsOffset);
    const kind = sniffPicture(inner);
    if (kind !== 'png' && kind !== 'jpeg')
      throw damaged('bmp', 'the PNG or JPEG that it should hold is missing');
    return readSource(inner, shaping, admit);
  }
  admit(header.width, header.height);
  return { frames: [decodeBmp(file, header)], warnings: profileWarnings(header.profile) };
}

async function readSource(file: Buffer, shaping: Shaping, admit: Admit): Promise<Source> {
  const kind = sniffPicture(file);
  if (kind === undefined) {
    throw new LcdError(
      file.length === 0
        ? 'the file is empty'
        : 'this is not a picture that lcdtool reads, or its start is damaged',
      'Save it as BMP, PNG, JPEG, GIF, WebP, TIFF or SVG.',
    );
  }
  if (kind === 'bmp') return readBmp(file, shaping, admit);
  return decodeWithSharp(file, kind, shaping.animate ?? true, admit);
}

function* cellsOf(sheet: Raster, cell: Size): Generator<Raster> {
  for (let top = 0; top < sheet.height; top += cell.height) {
    for (let left = 0; left < sheet.width; left += cell.width) yield crop(sheet, left, top, cell);
  }
}

function* shaped({ frames }: Source, shaping: Shaping): Generator<Raster> {
  for (const frame of shaping.grid ? cellsOf(frames[0]!, shaping.grid) : frames)
    yield transform(frame, shaping);
}

/** Every frame or cell of a file. `check` may refuse their final size and number before any is decoded. */
export async function decodeFrames(
  file: Uint8Array,
  shaping: Shaping,
  check?: (size: Size, count: number) => void,
): Promise<Frames> {
  if (file.length > LIMITS.sourceBytes) {
    throw new LcdError(
      `the file is ${formatSize(file.length)}, and the limit is ${formatSize(LIMITS.sourceBytes)}`,
      'Make it smaller in a picture editor.',
    );
  }
  const source = await readSource(asBuffer(file), shaping, admission(shaping, check));
  const sequence = shaping.grid !== undefined || source.frames.length > 1;
  return { frames: shaped(source, shaping), sequence, delaysMs: source.delaysMs, warnings: source.warnings };
}

/** The picture at its final size, in full colour. Of an animation or a sheet, the frame with this index. */
export async function decodePicture(file: Uint8Array, shaping: Shaping = {}, index = 0): Promise<Raster> {
  let count = 0;
  for (const frame of (await decodeFrames(file, shaping)).frames) {
    if (count++ === index) return padTo(frame, shaping.resize);
  }
  throw new LcdError(`it has ${plural(count, 'frame')}, so there is no frame ${index}`);
}

/** The final size and the number of frames, from the header alone. */
export function measurePicture(file: Uint8Array, shaping: Shaping): Promise<Size & { count: number }> {
  return new Promise((resolve, reject) => {
    decodeFrames(file, shaping, (size, count) => {
      resolve({ ...size, count });
      // The rejection that this causes comes too late to count.
      throw new Error('stop before decoding');
    }).catch(reject);
  });
}
