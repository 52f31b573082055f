import { LcdError } from '../errors.js';
import { asBuffer } from '../files/bytes.js';
import { LIMITS } from '../limits.js';
import type { Size } from '../schema/values.js';
import { formatSize, plural } from '../units.js';
import { admission, checkSourceSize } from './admit.js';
import { decodeBmp } from './bmp.js';
import { readBmpHeader } from './bmp-header.js';
import { decodePlainPng } from './png.js';
import { readPngChunks } from './png-chunks.js';
import { profileWarnings } from './profile.js';
import type { Raster } from './raster.js';
import { type PictureKind, sniffPicture } from './sniff.js';
import { type Admit, damaged, type Source } from './source.js';
import { giveBack } from './spare.js';
import { crop, padTo, type Shaping, transform } from './transform.js';

export interface Frames {
  /** Made one at a time, and not yet padded to `resize`. Once a loop has taken the last, their memory is reused. */
  frames: Iterable<Raster>;
  sequence: boolean;
  delaysMs?: number[];
  warnings: string[];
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

async function readWithSharp(
  file: Buffer,
  kind: PictureKind,
  shaping: Shaping,
  admit: Admit,
): Promise<Source> {
  const { decodeWithSharp } = await import('./sharp.js');
  return decodeWithSharp(file, kind, shaping.animate ?? true, admit);
}

async function readPng(file: Buffer, shaping: Shaping, admit: Admit): Promise<Source> {
  const chunks = readPngChunks(file);
  const source = (await decodePlainPng(chunks, admit)) ?? (await readWithSharp(file, 'png', shaping, admit));
  if (shaping.animate !== false && chunks.some(({ type }) => type === 'acTL')) {
    source.warnings.push(
      'only the still picture of this animated PNG is used; for frames, save it as GIF or WebP',
    );
  }
  return source;
}

async function readSvg(file: Buffer, shaping: Shaping, admit: Admit): Promise<Source> {
  const { decodeSvg } = await import('./svg.js');
  return decodeSvg(file, shaping, admit, (embedded) =>
    readSource(embedded, { animate: false }, (width, height) => checkSourceSize({ width, height })),
  );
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
  if (kind === 'png') return readPng(file, shaping, admit);
  if (kind === 'svg') return readSvg(file, shaping, admit);
  return readWithSharp(file, kind, shaping, admit);
}

function* cellsOf(sheet: Raster, cell: Size): Generator<Raster> {
  for (let top = 0; top < sheet.height; top += cell.height) {
    for (let left = 0; left < sheet.width; left += cell.width) yield crop(sheet, left, top, cell);
  }
}

function* shaped(source: Source, shaping: Shaping): Generator<Raster> {
  const grid = source.grid ?? shaping.grid;
  for (const frame of grid ? cellsOf(source.frames[0]!, grid) : source.frames)
    yield transform(frame, shaping);
  source.frames.forEach(giveBack);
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
