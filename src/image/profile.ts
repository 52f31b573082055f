import { asBuffer } from '../files/bytes.js';

/** The X of sRGB's red, green and blue, as ICC profiles store them (adapted to D50). */
const SRGB_COLORANTS = { rXYZ: 0.436, gXYZ: 0.385, bXYZ: 0.143 };

function tagOf(profile: Buffer, name: string): Buffer | undefined {
  const count = profile.length >= 132 ? profile.readUInt32BE(128) : 0;
  for (let at = 132; at < 132 + count * 12 && at + 12 <= profile.length; at += 12) {
    if (profile.toString('latin1', at, at + 4) !== name) continue;
    const offset = profile.readUInt32BE(at + 4);
    return profile.subarray(offset, offset + profile.readUInt32BE(at + 8));
  }
  return undefined;
}

/** sRGB profiles go by many names, so an RGB profile is known by its colours, and only another by its name. */
function isSrgb(profile: Buffer): boolean {
  if (!tagOf(profile, 'rXYZ')) {
    return /sRGB|sGr[ae]y/i.test(tagOf(profile, 'desc')?.toString('latin1').replaceAll('\0', '') ?? '');
  }
  return Object.entries(SRGB_COLORANTS).every(([name, x]) => {
    const tag = tagOf(profile, name);
    return tag !== undefined && tag.length >= 12 && Math.abs(tag.readInt32BE(8) / 65536 - x) < 0.005;
  });
}

/** What to say about a picture's ICC profile, if it has one. */
export function profileWarnings(profile: Uint8Array | undefined): string[] {
  if (!profile || isSrgb(asBuffer(profile))) return [];
  return [
    'its colour profile is not sRGB and is ignored, so colours may differ from your editor; export it as sRGB',
  ];
}
