import { LcdError } from '../../errors.js';
import type { Link } from '../../link/link.js';
import { formatBytes, plural } from '../../units.js';
import { type FrameContext, matchFrame, renderFrame } from './frame.js';
import { DEFAULT_TIMEOUT_MS, type Frame, type Step } from './profile.js';

/** No wait is longer, so that Ctrl-C is noticed. */
const SLICE_MS = 200;
/** How long the rest of a wrong reply is awaited, in order to show or to drop all of it. */
const SETTLE_MS = 50;
const SHOWN_BYTES = 48;
const NOTHING: Uint8Array = new Uint8Array(0);

function shown(bytes: Uint8Array): string {
  if (bytes.length === 0) return 'nothing';
  return `${formatBytes(bytes.subarray(0, SHOWN_BYTES))}${bytes.length > SHOWN_BYTES ? ' ...' : ''}`;
}

function shownExpected(frame: Frame, context: FrameContext, received: Uint8Array): string {
  const { bytes, ends } = renderFrame(frame, context, received);
  const pieces = frame.map((part, at) =>
    part.kind === 'any' ? '?? '.repeat(part.any).trim() : shown(bytes.subarray(ends[at - 1] ?? 0, ends[at])),
  );
  return pieces.join(' ');
}

/** Throws, before anything is sent, if a field of these steps cannot hold its number. */
export function checkSteps(steps: readonly Step[], context: FrameContext): void {
  for (const { send = [], expect = [] } of steps) {
    const numbers = [...send, ...expect].filter((part) => part.kind === 'value' && part.value !== 'sequence');
    renderFrame(numbers, context);
  }
}

/** Plays a profile's steps on a link. */
export class Conversation {
  private received = NOTHING;
  /** What `waitFor` last saw. A module that calls until it is answered may call once more. */
  private greeting = NOTHING;
  private framesSent = 0;
  private answered = false;
  /** When the bytes written so far will have left the wire. */
  private wireFreeAtMs = 0;

  constructor(
    private readonly link: Link,
    private readonly timeoutMs: number = DEFAULT_TIMEOUT_MS,
    private readonly signal?: AbortSignal,
  ) {}

  /** Runs one step, which errors call `subject`. With `strict`, bytes that nothing asked for are an error. */
  async run(step: Step, outer: FrameContext, subject: string, strict = false): Promise<void> {
    const context = { ...outer, values: { ...outer.values, sequence: this.framesSent } };
    const timeoutMs = step.timeoutMs ?? this.timeoutMs;
    if (step.waitFor) await this.waitFor(step, context, timeoutMs);
    for (let attempt = 0; ; attempt++) {
      if (step.send) context.sent = await this.send(step.send, context);
      if (!step.expect) break;
      const outcome = await this.reply(step, context, timeoutMs);
      if (outcome === 'expected') break;
      const mayRetry = outcome === 'refused' || (outcome === 'silence' && step.retry?.onSilence);
      if (outcome !== 'silence') await this.listen(SETTLE_MS);
      if (!mayRetry || attempt >= step.retry!.times) {
        const tries = attempt > 0 ? ` (sent ${plural(attempt + 1, 'time')})` : '';
        throw this.failure(
          `${subject}${tries}`,
          shownExpected(step.expect, context, this.received),
          timeoutMs,
        );
      }
      this.received = NOTHING;
    }
    if (step.send) this.framesSent++;
    if (step.baud) await this.link.setBaud(step.baud);
    if (step.pauseMs || !step.expect) await this.pause(step.pauseMs ?? 0);
    if (strict && this.received.length > 0 && this.greeting.length === 0 && !step.baud) {
      throw this.failure(subject, step.expect ? 'nothing after the reply' : 'nothing', timeoutMs);
    }
  }

  private failure(subject: string, expected: string, timeoutMs: number): LcdError {
    const { name, baud } = this.link;
    if (this.received.length > 0) {
      return new LcdError(
        `unexpected reply from ${name} to ${subject}: expected ${expected}, received ${shown(this.received)}`,
        `Check that the profile is this module's, and the rate (${baud} baud). --trace FILE records the exchange.`,
      );
    }
    return new LcdError(
      `no answer from ${name} to ${subject} within ${timeoutMs / 1000} s: expected ${expected}, received nothing`,
      this.answered
        ? 'Check the cable and the power. If the module is only slow, raise "timeoutMs" in the profile.'
        : `Check the port, the wiring and the rate (${baud} baud), and prepare the module as for the vendor's tool. See docs/stock-modules.md.`,
    );
  }

  private stopIfAsked(): void {
    if (this.signal?.aborted) throw new LcdError('interrupted');
  }

  /** Adds what arrives next to `received`. False if nothing came before the deadline. */
  private async receive(deadlineMs: number): Promise<boolean> {
    for (;;) {
      this.stopIfAsked();
      const leftMs = Math.max(0, deadlineMs - this.link.clock.nowMs());
      const bytes = await this.link.read(Math.min(leftMs, SLICE_MS));
      if (bytes.length > 0) {
        this.received = this.received.length > 0 ? Buffer.concat([this.received, bytes]) : bytes;
        return true;
      }
      if (leftMs <= SLICE_MS) return false;
    }
  }

  private async listen(ms: number): Promise<void> {
    const deadlineMs = this.link.clock.nowMs() + ms;
    do await this.receive(deadlineMs);
    while (this.link.clock.nowMs() < deadlineMs);
  }

  /** A pause counts from when the last byte has left, which is later than the system takes it. */
  private pause(ms: number): Promise<void> {
    return this.listen(ms > 0 ? ms + Math.max(0, this.wireFreeAtMs - this.link.clock.nowMs()) : 0);
  }

  private async send(frame: Frame, context: FrameContext): Promise<Uint8Array> {
    this.stopIfAsked();
    // What came before a frame is no answer to it.
    if (this.framesSent === 0) await this.listen(0);
    const { bytes, ends } = renderFrame(frame, context);
    this.received = NOTHING;
    let written = 0;
    for (const [at, part] of frame.entries()) {
      if (part.kind !== 'pause' && at < frame.length - 1) continue;
      const piece = bytes.subarray(written, ends[at]);
      written += piece.length;
      const startMs = Math.max(this.wireFreeAtMs, this.link.clock.nowMs());
      this.wireFreeAtMs = startMs + (piece.length * 10_000) / this.link.baud;
      await this.link.write(piece);
      if (part.kind === 'pause') await this.pause(part.pauseMs);
    }
    return bytes;
  }

  private async waitFor(
    { waitFor, optional }: Step,
    context: FrameContext,
    timeoutMs: number,
  ): Promise<void> {
    const wanted = renderFrame(waitFor!, context).bytes;
    this.greeting = wanted;
    const deadlineMs = this.link.clock.nowMs() + timeoutMs;
    for (let late = false; ; late = this.link.clock.nowMs() > deadlineMs) {
      const at = Buffer.from(this.received).indexOf(wanted);
      if (at >= 0) {
        this.received = this.received.subarray(at + wanted.length);
        return;
      }
      this.received = this.received.subarray(-Math.max(wanted.length, SHOWN_BYTES));
      if (late || !(await this.receive(deadlineMs))) break;
    }
    if (optional) return;
    throw new LcdError(
      `no answer from ${this.link.name} within ${timeoutMs / 1000} s: expected ${shown(wanted)}, received ${shown(this.received)}`,
      'In this protocol the module speaks first. Reset it while lcdtool waits, and check the port and the rate. See docs/stock-modules.md.',
    );
  }

  private async reply(
    { expect, retry }: Step,
    context: FrameContext,
    timeoutMs: number,
  ): Promise<'expected' | 'refused' | 'silence' | 'other'> {
    const deadlineMs = Math.max(this.wireFreeAtMs, this.link.clock.nowMs()) + timeoutMs;
    for (;;) {
      const match = matchFrame(expect!, context, this.received);
      if (typeof match === 'number') {
        this.received = this.received.subarray(match);
        this.greeting = NOTHING;
        this.answered = true;
        this.wireFreeAtMs = 0;
        return 'expected';
      }
      if (match === 'no') {
        const refusal = retry?.on ? matchFrame(retry.on, context, this.received) : 'no';
        if (typeof refusal === 'number') return 'refused';
        const again =
          this.greeting.length > 0
            ? matchFrame([{ kind: 'fixed', fixed: this.greeting }], context, this.received)
            : 'no';
        if (typeof again === 'number' && this.link.clock.nowMs() < deadlineMs) {
          this.received = this.received.subarray(again);
          continue;
        }
        if (refusal === 'no' && again !== 'partly') return 'other';
      }
      if (!(await this.receive(deadlineMs))) return this.received.length > 0 ? 'other' : 'silence';
    }
  }
}
