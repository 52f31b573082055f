import type { PackedPixels } from '../pixels/packed.js';

/** A converted picture, under the name that C knows it by. */
export interface Picture {
  name: string;
  /** Its file, relative to the project's root, with forward slashes. */
  source: string;
  pixels: PackedPixels;
  /** The name of an earlier, equal frame of the same file, whose storage this one shares. */
  sameAs?: string;
}

export interface PlacedPicture extends Picture {
  /** The sector, slot or byte offset, by the device's storage. Null where pictures live in the firmware. */
  address: number | null;
}

/** The pictures `NAME_0`, `NAME_1`, ... made from one animation or sprite sheet. */
export interface Sequence {
  name: string;
  source: string;
  frames: string[];
  /** One for each frame. A sprite sheet has none. */
  delaysMs?: number[];
}
