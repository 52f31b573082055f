import { LcdError } from '../../errors.js';
import { formatBytes, plural } from '../../units.js';
import { TEXT_CODES } from './commands.js';
import { TAIL } from './frame.js';

/** Documented: the bytes that a command always has, and the size of each group that follows them. */
const SHAPES: Record<number, [fixed: number, group?: number]> = {
  ...Object.fromEntries(Object.values(TEXT_CODES).map((code) => [code, [4, 1]])),
  ...Object.fromEntries([0x50, 0x51, 0x56, 0x5d].map((code) => [code, [4, 4]])),
  ...Object.fromEntries([0x59, 0x69, 0x5a, 0x5b].map((code) => [code, [8, 8]])),
  ...Object.fromEntries([0x00, 0x52, 0x5e].map((code) => [code, [0]])),
  64: [4],
  65: [2],
  87: [6],
  95: [1],
  112: [6],
  113: [6],
  116: [8, 4],
  117: [6, 1],
  118: [6, 2],
  121: [1],
  152: [10, 1],
  155: [15],
  156: [9, 2],
  224: [7],
  228: [4],
};

export function checkLength(code: number, data: Buffer): void {
  const [fixed, group] = SHAPES[code]!;
  const extra = data.length - fixed;
  if (extra === 0 || (group && extra > 0 && extra % group === 0) || (code === 0x5f && data.length === 0))
    return;
  throw new LcdError(
    `it has ${plural(data.length, 'byte')} of data, and takes ${fixed}${group ? ` and then groups of ${group}` : ''}`,
    `A frame ends at the first ${formatBytes(TAIL)}, also inside its data.`,
  );
}
