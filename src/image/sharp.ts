import { profileWarnings } from './profile.js';
import type { PictureKind } from './sniff.js';
import { type Admit, damaged, type Source } from './source.js';

export async function decodeWithSharp(
  file: Buffer,
  kind: PictureKind,
  animate: boolean,
  admit: Admit,
): Promise<Source> {
  const { default: sharp } = await import('sharp');
  const refuse = (error: Error): never => {
    throw damaged(kind, error.message.split('\n')[0]!);
  };
  const settings = { failOn: 'warning', ignoreIcc: true, limitInputPixels: false, autoOrient: true } as const;
  const facts = await sharp(file, settings).metadata().catch(refuse);
  const count = animate && (kind === 'gif' || kind === 'webp') ? (facts.pages ?? 1) : 1;
  const { width, height } = facts.autoOrient;
  admit(width, height, count);
  const data = await sharp(file, { ...settings, pages: count })
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer()
    .catch(refuse);
  const bytes = width * height * 4;
  const frames = Array.from({ length: count }, (_, index) => ({
    width,
    height,
    data: data.subarray(index * bytes, (index + 1) * bytes),
  }));
  return { frames, delaysMs: count > 1 ? facts.delay : undefined, warnings: profileWarnings(facts.icc) };
}
