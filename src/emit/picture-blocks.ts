import type { PlacedPicture, Sequence } from '../layout/picture.js';
import type { CBlock } from './c-files.js';
import { pictureArrays } from './picture-arrays.js';
import { pictureMacros, sequenceMacros } from './picture-macros.js';

/** Where the pixels go in C: nowhere, into a source file, or into the header itself. */
export type Arrays = 'none' | 'extern' | 'static';

/** What pictures may take of an AVR's first 64 KiB, leaving room for everything else in PROGMEM. */
const AVR_NEAR_BYTES = 48 * 1024;

/** The C for each picture and each sequence. */
export function pictureBlocks(
  pictures: readonly PlacedPicture[],
  sequences: readonly Sequence[],
  arrays: Arrays,
): CBlock[] {
  const totalBytes = pictures.reduce((sum, { pixels, sameAs }) => sum + (sameAs ? 0 : pixels.data.length), 0);
  const blocks = pictures.map((picture): CBlock => {
    const macros = pictureMacros(picture);
    if (arrays === 'none') return macros;
    const { header, source, names } = pictureArrays(picture, {
      isStatic: arrays === 'static',
      far: totalBytes > AVR_NEAR_BYTES,
      element: 'byte',
    });
    return { header: [...macros.header, ...header], source, names: [...names, ...macros.names] };
  });
  const byName = new Map(pictures.map(({ name, pixels }) => [name, pixels]));
  return [...blocks, ...sequences.map((each) => sequenceMacros(each, byName.get(each.frames[0]!)!))];
}
