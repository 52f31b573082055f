import { LcdError } from '../errors.js';
import { Inbox } from './inbox.js';
import { type Link, realClock } from './link.js';

/** Two links joined in memory: what one writes, the other reads. Closing either ends both. */
export function linkPair({ name = 'memory', baud = 256_000 } = {}): [Link, Link] {
  const end = (own: Inbox, other: Inbox): Link => {
    let rate = baud;
    return {
      name,
      get baud() {
        return rate;
      },
      clock: realClock,
      async write(bytes) {
        if (own.failure) throw own.failure;
        other.push(new Uint8Array(bytes));
        // Two ends that only awaited each other would starve timers and Ctrl-C.
        await new Promise(setImmediate);
      },
      read: (timeoutMs) => own.read(timeoutMs),
      async setBaud(next) {
        rate = next;
      },
      async close() {
        own.fail(new LcdError(`${name} is closed`));
        other.fail(new LcdError(`${name} was closed at the other end`));
      },
    };
  };
  const [first, second] = [new Inbox(), new Inbox()];
  return [end(first, second), end(second, first)];
}
