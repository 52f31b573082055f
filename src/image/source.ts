import { LcdError } from '../errors.js';
import type { Size } from '../schema/values.js';
import type { Raster } from './raster.js';

/** What a decoder gives. */
export interface Source {
  /** One picture, or the frames of an animation. */
  frames: Raster[];
  delaysMs?: number[];
  /** The size of a sheet's cells, if the decoder has scaled them. */
  grid?: Size;
  warnings: string[];
}

/** A decoder calls this with what the header claims, before it allocates. It throws for a size past the limits. */
export type Admit = (width: number, height: number, frames?: number) => void;

export function damaged(kind: string, what: string): LcdError {
  return new LcdError(`this ${kind.toUpperCase()} file is damaged: ${what}`, 'Copy or export it again.');
}

export function cutOff(kind: string): LcdError {
  return damaged(kind, 'it is cut off');
}
