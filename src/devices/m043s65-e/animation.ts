import { LcdError } from '../../errors.js';
import { ANIMATION } from './commands.js';

export interface Timing {
  /** The one delay of 0x9C. */
  ms: number;
  /** How often each frame's slot is listed, which holds it longer. */
  repeats: number[];
}

/** The delay and the repeats that come closest to each frame's own delay. */
export function planTiming(delaysMs: readonly number[]): Timing {
  const { stepMs, leastMs, mostMs, mostFrames } = ANIMATION;
  if (delaysMs.length > mostFrames) {
    throw new LcdError(
      `the module plays up to ${mostFrames} frames, and this has ${delaysMs.length}`,
      'Drop some frames, or show them one by one from the firmware.',
    );
  }
  let best = { ms: mostMs, repeats: delaysMs.map(() => 1), errorMs: Number.POSITIVE_INFINITY };
  for (let ms = mostMs; ms >= leastMs; ms -= stepMs) {
    let repeats = delaysMs.map((delay) => Math.max(1, Math.round(delay / ms)));
    // Where they do not all fit, the longest holds are cut short.
    for (let most = mostFrames; sum(repeats) > mostFrames; most--) {
      repeats = repeats.map((count) => Math.min(count, most));
    }
    const errorMs = sum(repeats.map((count, at) => Math.abs(count * ms - delaysMs[at]!)));
    if (errorMs < best.errorMs) best = { ms, repeats, errorMs };
  }
  return { ms: best.ms, repeats: best.repeats };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
