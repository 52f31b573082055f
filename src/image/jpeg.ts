import { cutOff } from './source.js';

const START_OF_SCAN = 0xda;
const SEQUENTIAL_FRAMES = [0xc0, 0xc1];

/**
 * Any warning from libjpeg is an error here, because that is all it says of missing pixels. This mends,
 * in a copy, two quirks that cause a warning and cost no pixel, and refuses a file that lacks its end.
 */
export function prepareJpeg(file: Buffer): Buffer {
  const parts = [file.subarray(0, 2)];
  let isSequential = false;
  let at = 2;
  while (at + 4 <= file.length && (file[at] === 0 || file[at] === 0xff)) {
    const marker = file[at + 1]!;
    // Some writers pad between segments with zeros.
    if (file[at] === 0 || marker === 0xff) {
      at++;
      continue;
    }
    const segment = Buffer.from(file.subarray(at, at + 2 + file.readUInt16BE(at + 2)));
    parts.push(segment);
    at += segment.length;
    isSequential ||= SEQUENTIAL_FRAMES.includes(marker);
    if (marker !== START_OF_SCAN) continue;
    // The last three bytes mean nothing in a sequential scan, and some phones leave them 0.
    if (isSequential && segment.length >= 10) segment.set([0, 63, 0], segment.length - 3);
    break;
  }
  // A thumbnail among the segments has an end mark too, so the search starts after them.
  if (!file.includes('\xff\xd9', at, 'latin1')) throw cutOff('jpeg');
  return Buffer.concat([...parts, file.subarray(at)]);
}
