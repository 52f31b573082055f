import { constants, createInflate, type Inflate } from 'node:zlib';
import { borrowBytes } from './spare.js';

// For an icon, `inflateSync` spends longer making and collecting its engine than inflating. Node has no public
// way to keep one, so this reaches for the handle, on the versions of Node where that has been tried.

interface Engine extends Inflate {
  _handle: {
    writeSync(flush: number, ...inAndOut: [Buffer, number, number, Uint8Array, number, number]): void;
  };
  /** After a write: the room left in the output, and the input not used. */
  _writeState: Uint32Array;
}

const IS_TRIED = ['20', '22', '24'].includes(process.versions.node.split('.')[0]!);
const ROOM_BYTES = 64;

let engine: Engine | undefined;

/** The stream's contents in borrowed memory, if it is sound and has exactly `bytes`. In any doubt, undefined. */
export function inflateSmall(stream: Buffer, bytes: number): Buffer | undefined {
  // A kept engine has the largest window, and would not notice a stream that reaches back past the one it declares.
  const windowBytes = 256 << (stream[0]! >> 4);
  if (!IS_TRIED || windowBytes < Math.min(bytes, 32 * 1024)) return undefined;
  if (!engine || engine.destroyed) engine = createInflate().on('error', () => {}) as Engine;
  else engine.reset();
  const out = borrowBytes(bytes + ROOM_BYTES);
  engine._handle.writeSync(constants.Z_FINISH, stream, 0, stream.length, out, 0, out.length);
  const [room, unused] = engine._writeState;
  return !engine.destroyed && room === ROOM_BYTES && unused === 0
    ? Buffer.from(out.buffer, 0, bytes)
    : undefined;
}
