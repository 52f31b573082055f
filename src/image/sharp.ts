import type { Sharp, SharpOptions } from 'sharp';
import { LcdError } from '../errors.js';
import { prepareGif } from './gif.js';
import { prepareJpeg } from './jpeg.js';
import { profileWarnings } from './profile.js';
import type { PictureKind } from './sniff.js';
import { type Admit, cutOff, damaged, type Source } from './source.js';
import { type Shaping, transform, turnedSize } from './transform.js';

/** What sets a picture upright, by its EXIF orientation. */
const UPRIGHT: Readonly<Record<number, Shaping>> = {
  2: { flip: 'h' },
  3: { rotate: 180 },
  4: { flip: 'v' },
  5: { rotate: 90, flip: 'h' },
  6: { rotate: 90 },
  7: { rotate: 270, flip: 'h' },
  8: { rotate: 270 },
};

/** Browsers show a frame of 10 ms or less for 100 ms, and animations are made to look right in them. */
function shownDelayMs(delayMs = 0): number {
  return delayMs <= 10 ? 100 : delayMs;
}

/** Loads sharp, which takes longer than anything else in a short run, and opens `input` with it. */
export async function openWithSharp(input: Uint8Array, options: SharpOptions = {}): Promise<Sharp> {
  const { default: sharp } = await import('sharp').catch((error: Error) => {
    throw new LcdError(
      `the sharp package is needed here and does not load: ${error.message.split('\n')[0]}`,
      'Install lcdtool again on this machine, with optional dependencies. BMP files need no sharp.',
    );
  });
  // Our own limits come first, and have better messages.
  return sharp(input, { failOn: 'warning', ignoreIcc: true, limitInputPixels: false, ...options });
}

/** Turns a failure of sharp's into ours. */
export function refusal(kind: PictureKind): (error: Error) => never {
  return (error) => {
    const reason = error.message
      .split('\n')[0]!
      .replace(/^(Input buffer (has corrupt header:|contains)|VipsJpeg:|vipspng:|\w+_buffer:|glib:| )+/, '')
      .replace(/Error domain \d+ code \d+ /, '');
    // Parsers quote the text that they stumble on.
    throw damaged(kind, reason.replace(/[^ -~]/g, '?').slice(0, 200) || 'its header cannot be read');
  };
}

export function rgbaOf(image: Sharp): Promise<Buffer> {
  return image.toColourspace('srgb').ensureAlpha().raw().toBuffer();
}

/** The inks as stored, by the plain formula: a press profile would make the result depend on lcms. */
async function rgbaOfCmyk(image: Sharp): Promise<Uint8Array> {
  const { data: inks, info } = await image
    .pipelineColourspace('cmyk')
    .toColourspace('cmyk')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const rgba = new Uint8Array(info.width * info.height * 4);
  for (let from = 0, to = 0; to < rgba.length; from += info.channels, to += 4) {
    const light = 255 - inks[from + 3]!;
    for (let ink = 0; ink < 3; ink++) rgba[to + ink] = ((255 - inks[from + ink]!) * light + 127) / 255;
    rgba[to + 3] = info.channels > 4 ? inks[from + 4]! : 255;
  }
  return rgba;
}

function prepare(file: Buffer, kind: PictureKind): { file: Buffer; skippedFrames: number } {
  if (kind === 'gif') return prepareGif(file);
  if (kind === 'webp' && file.readUInt32LE(4) + 8 > file.length) throw cutOff(kind);
  return { file: kind === 'jpeg' ? prepareJpeg(file) : file, skippedFrames: 0 };
}

/** PNG, JPEG, GIF, WebP and TIFF. */
export async function decodeWithSharp(
  original: Buffer,
  kind: PictureKind,
  animate: boolean,
  admit: Admit,
): Promise<Source> {
  const { file, skippedFrames } = prepare(original, kind);
  const facts = await (await openWithSharp(file)).metadata().catch(refusal(kind));
  const { width, height } = facts;
  const pages = (facts.pages ?? 1) - skippedFrames;
  const count = animate && kind !== 'tiff' ? pages : 1;
  const upright = UPRIGHT[facts.orientation ?? 1] ?? {};
  const size = turnedSize(facts, upright.rotate);
  admit(size.width, size.height, count);

  const isCmyk = facts.space === 'cmyk';
  const image = await openWithSharp(file, { page: skippedFrames, pages: count });
  const data = await (isCmyk ? rgbaOfCmyk(image) : rgbaOf(image)).catch(refusal(kind));
  const bytes = width * height * 4;
  if (data.length !== bytes * count) throw damaged(kind, 'its pixels do not match its size');
  const frames = Array.from({ length: count }, (_, index) =>
    transform({ width, height, data: data.subarray(index * bytes, (index + 1) * bytes) }, upright),
  );
  const warnings = isCmyk
    ? [
        'it is CMYK and is converted without a profile, so colours may differ from your editor; export it as sRGB',
      ]
    : profileWarnings(facts.icc);
  if (animate && count < pages) warnings.push(`only the first of its ${pages} pages is used`);
  const delaysMs =
    count > 1 ? frames.map((_, index) => shownDelayMs(facts.delay?.[skippedFrames + index])) : undefined;
  return { frames, delaysMs, warnings };
}
