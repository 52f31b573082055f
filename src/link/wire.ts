import { LcdError } from '../errors.js';
import type { Inbox } from './inbox.js';
import { type Link, realClock } from './link.js';

/** The sending half of a port or socket. Any of these may wait for ever; `wireLink` bounds them. */
export interface Wire {
  /** How much the system may take in at once, and then send before it takes more. */
  bufferBytes: number;
  write(bytes: Uint8Array): Promise<void>;
  /** Waits until what was written has left. */
  drain(): Promise<void>;
  setBaud(baud: number): Promise<void>;
  /** Lets go of the port. Unless it was `drained`, whatever has not left is dropped. */
  release(drained: boolean): Promise<void>;
}

const PIECE_BYTES = 1024;
const STALL_MS = 3000;

/** The time that bytes take at 8N1: ten bits each. */
export function wireTimeMs(bytes: number, baud: number): number {
  return (bytes * 10_000) / baud;
}

/** Makes a Link that never hangs out of a wire and the inbox that the wire fills. */
export function wireLink(name: string, firstBaud: number, wire: Wire, inbox: Inbox): Link {
  let baud = firstBaud;
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  /** Keeps writes, rate changes and the close in the order of their calls. */
  function inTurn(step: () => Promise<void>): Promise<void> {
    const result = queue.then(step);
    queue = result.catch(() => {});
    return result;
  }

  async function bounded(step: () => Promise<void>): Promise<void> {
    if (inbox.failure) throw inbox.failure;
    let timer: NodeJS.Timeout | undefined;
    const stalled = new Promise<never>((_, reject) => {
      const giveUp = (): void =>
        reject(
          new LcdError(
            `${name} has stopped taking bytes`,
            'The adapter has hung, or the program at the other end is not reading. Replug or restart it.',
          ),
        );
      timer = setTimeout(giveUp, STALL_MS + wireTimeMs(wire.bufferBytes, baud));
    });
    try {
      await Promise.race([step(), stalled]);
    } catch (error) {
      if (error instanceof LcdError) inbox.fail(error);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    name,
    get baud() {
      return baud;
    },
    clock: realClock,
    write(bytes) {
      const copy = Buffer.from(bytes);
      return inTurn(async () => {
        for (let at = 0; at < copy.length; at += PIECE_BYTES) {
          await bounded(() => wire.write(copy.subarray(at, at + PIECE_BYTES)));
        }
      });
    },
    read: (timeoutMs) => inbox.read(timeoutMs),
    setBaud: (next) =>
      inTurn(async () => {
        await bounded(wire.drain);
        if (next !== baud) await wire.setBaud(next);
        baud = next;
      }),
    close() {
      closing ??= inTurn(async () => {
        const drained = await bounded(wire.drain).then(
          () => true,
          () => false,
        );
        inbox.fail(new LcdError(`${name} is closed`));
        await wire.release(drained);
      });
      return closing;
    },
  };
}
