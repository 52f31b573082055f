import { randomInt } from 'node:crypto';
import { LcdError } from '../../errors.js';
import type { Link } from '../../link/link.js';
import type { Heard } from './failures.js';
import { encodeFrame, FrameReader, wireBytes } from './frames.js';
import { COMMAND, HELLO_BODY, REPLY, RESULT } from './messages.js';

export interface Reply {
  command: number;
  number: number;
  result: number;
  data: Buffer;
}

/** Until a loader answers, the port may belong to anything, so it gets no more than this. */
const GREETING_BUDGET_BYTES = 256;
const GREETINGS = Math.floor(GREETING_BUDGET_BYTES / wireBytes(HELLO_BODY.length));
/** With the budget, this spans about 3 s: enough for a board that resets when its port is opened. */
const PATIENCE_MS = 220;
/** However busy a loader says it is, a greeting is given up after this long. */
const LONGEST_GREETING_MS = 60_000;
const INTERRUPT_CHECK_MS = 100;

/** Frames over a link: sending, waiting for replies, and greeting. */
export class Channel {
  readonly heard: Heard = { bytes: 0, ownGreeting: false };
  /** Measured and announced when a session opens. */
  roundTripMs = 0;
  busyMs = 2000;
  readonly #reader = new FrameReader(0x10000);
  /** Random, so that no answer to an earlier run passes for one to this run. */
  #helloNumber = randomInt(0x10000);

  constructor(
    readonly link: Link,
    readonly signal?: AbortSignal,
  ) {}

  /** The time by which a reply is due, with `bytes` still to cross the wire. */
  deadline(bytes: number, after?: Reply): number {
    const busyMs = after?.result === RESULT.working ? this.busyMs : 0;
    const wireMs = (bytes * 10_000) / this.link.baud;
    return this.link.clock.nowMs() + PATIENCE_MS + 2 * this.roundTripMs + wireMs + busyMs;
  }

  async send(wire: Uint8Array): Promise<void> {
    this.#stopIfInterrupted();
    await this.link.write(wire);
  }

  /** The next replies, or none once `deadlineMs` has passed. */
  async receive(deadlineMs: number): Promise<Reply[]> {
    for (;;) {
      this.#stopIfInterrupted();
      const leftMs = deadlineMs - this.link.clock.nowMs();
      const bytes = await this.link.read(Math.max(1, Math.min(leftMs, INTERRUPT_CHECK_MS)));
      this.heard.bytes += bytes.length;
      const replies: Reply[] = [];
      for (const { type, number, body } of this.#reader.push(bytes)) {
        if (type === COMMAND.hello) this.heard.ownGreeting = true;
        if (type < REPLY || body.length === 0) continue;
        replies.push({ command: type - REPLY, number, result: body[0]!, data: body.subarray(1) });
      }
      if (replies.length > 0 || leftMs <= 0) return replies;
    }
  }

  /**
   * Greets until the loader answers, or returns undefined. A loader works in order, so its answer also
   * shows that all sent before has been dealt with or lost. Replies that come first go to `onReply`,
   * which says whether one was progress, and so worth more patience.
   */
  async greet(onReply: (reply: Reply) => boolean = () => false): Promise<Reply | undefined> {
    const sent = new Set<number>();
    const lastMs = this.link.clock.nowMs() + LONGEST_GREETING_MS;
    for (let tries = 0; tries < GREETINGS; tries++) {
      this.#helloNumber = (this.#helloNumber + 1) & 0xffff;
      sent.add(this.#helloNumber);
      const hello = encodeFrame({ type: COMMAND.hello, number: this.#helloNumber, body: HELLO_BODY });
      await this.send(hello);
      let replies = await this.receive(this.deadline(hello.length));
      while (replies.length > 0) {
        for (const reply of replies) {
          if (reply.command === COMMAND.hello && sent.has(reply.number)) return reply;
          if (onReply(reply)) tries = 0;
        }
        if (this.link.clock.nowMs() > lastMs) return undefined;
        replies = await this.receive(this.deadline(hello.length, replies.at(-1)));
      }
    }
    return undefined;
  }

  #stopIfInterrupted(): void {
    if (this.signal?.aborted) throw new LcdError(`interrupted on ${this.link.name}`);
  }
}
