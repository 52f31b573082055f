import { randomInt } from 'node:crypto';
import { COMMAND, words } from './messages.js';
import { murmur3 } from './murmur3.js';
import { cut, type Range, roundUp } from './plan.js';
import type { Request, Session } from './session.js';

/** Flash is compared, and so rewritten, in units of whole sectors of at least this size. */
const UNIT_BYTES = 4096;
const MOST_UNITS_ASKED = 32;
/** A request for hashes is short but slow. Few are queued, so that a stopped job leaves the loader little to do. */
const MOST_HASHES_IN_FLIGHT = 4;

/** The bytes that a range of the flash should hold. */
type Expected = (range: Range) => Uint8Array;

export function bytesOf(image: Uint8Array): Expected {
  return ({ start, end }) => image.subarray(start, end);
}

/** Requests for the module's hashes of `range`, which report each unit that differs. */
export function* hashRequests(
  { facts }: Session,
  range: Range,
  expected: Expected,
  onUnit: (unit: Range, same: boolean) => void,
): Generator<Request> {
  const unitBytes = roundUp(UNIT_BYTES, facts.sectorBytes);
  // A new seed each time: a difference that one pass misses by chance, the next one finds.
  const seed = randomInt(2 ** 32);
  for (const part of cut(range, unitBytes * Math.min(MOST_UNITS_ASKED, facts.bufferBytes >> 2))) {
    const units = [...cut(part, unitBytes)];
    yield {
      command: COMMAND.hash,
      body: words(part.start, part.end - part.start, unitBytes, seed),
      replyBytes: units.length * 4,
      onDone(data) {
        for (const [index, unit] of units.entries()) {
          onUnit(unit, data.readUInt32LE(index * 4) === murmur3(expected(unit), seed));
        }
      },
    };
  }
}

/** The units in the first `lengthBytes` of the flash that are not as expected. */
export async function differingUnits(
  session: Session,
  lengthBytes: number,
  expected: Expected,
  onProgress: (doneBytes: number) => void,
): Promise<Range[]> {
  const differing: Range[] = [];
  onProgress(0);
  const requests = hashRequests(session, { start: 0, end: lengthBytes }, expected, (unit, same) => {
    if (!same) differing.push(unit);
    onProgress(unit.end);
  });
  await session.run(requests, MOST_HASHES_IN_FLIGHT);
  return differing;
}

/** Reads these ranges of the flash, a frame at a time. */
export function readRanges(
  session: Session,
  ranges: readonly Range[],
  onBytes: (start: number, bytes: Buffer) => void,
): Promise<void> {
  function* requests(): Generator<Request> {
    for (const range of ranges) {
      for (const { start, end } of cut(range, session.frameBytes)) {
        const replyBytes = end - start;
        const onDone = (data: Buffer): void => onBytes(start, data.subarray(0, replyBytes));
        yield { command: COMMAND.read, body: words(start, replyBytes), replyBytes, onDone };
      }
    }
  }
  return session.run(requests());
}

interface Difference {
  address: number;
  expected: number;
  found: number;
}

/** Undefined if the unit reads back right after all. */
export async function firstDifference(
  session: Session,
  image: Uint8Array,
  unit: Range,
): Promise<Difference | undefined> {
  let first: Difference | undefined;
  for (const part of cut(unit, UNIT_BYTES)) {
    await readRanges(session, [part], (start, bytes) => {
      const at = bytes.findIndex((byte, index) => byte !== image[start + index]);
      if (at >= 0) first ??= { address: start + at, expected: image[start + at]!, found: bytes[at]! };
    });
    if (first) break;
  }
  return first;
}
