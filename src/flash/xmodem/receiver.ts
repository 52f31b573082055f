import { LcdError } from '../../errors.js';
import type { Link } from '../../link/link.js';
import { wireTimeMs } from '../../link/wire.js';
import { ACK, CAN, type Check, NAK, WANT_CRC } from './packets.js';

type Answer = 'ack' | Check | 'silence';

/** A `C` is a request only if nothing follows it for this long: banners and menus have Cs in them too. */
const QUIET_MS = 100;
/** How often Ctrl-C is looked for. */
const POLL_MS = 100;
const MOST_REFUSALS = 10;
const MOST_SILENCES = 2;

/** The receiver is there and says no, as against a silence or a port that has gone. */
export class Refusal extends LcdError {}

/** The far end of an XMODEM or YMODEM transfer, as the sender hears it. */
export class Receiver {
  private unread: number[] = [];
  private previous?: number;
  private cancelled = false;
  /** The last of what it has sent, for messages. */
  heard: number[] = [];

  constructor(
    private readonly link: Link,
    private readonly signal?: AbortSignal,
  ) {}

  /** Waits to be asked for a file. Undefined if that does not happen. */
  async request(timeoutMs: number): Promise<Check | undefined> {
    const untilMs = this.link.clock.nowMs() + timeoutMs;
    for (;;) {
      const answer = await this.answer(untilMs, QUIET_MS);
      if (answer !== 'ack') return answer === 'silence' ? undefined : answer;
    }
  }

  /** Sends a packet until it is acknowledged. Errors call it `what`. */
  async deliver(packet: Uint8Array, what: string, timeoutMs: number): Promise<void> {
    const { link } = this;
    const settleMs = wireTimeMs(packet.length, link.baud) + QUIET_MS;
    let refusals = 0;
    let silences = 0;
    while (refusals < MOST_REFUSALS && silences < MOST_SILENCES) {
      this.checkSignal();
      // Nothing that came before a packet can be its answer.
      while (this.unread.length > 0) this.take();
      await link.write(packet);
      const answer = await this.answer(link.clock.nowMs() + settleMs + timeoutMs, settleMs);
      if (answer === 'ack') {
        // Answers carry no number. If both copies of a packet arrived, the second ACK must not pass for the next's.
        if (refusals + silences > 0) await this.dropLateAnswers(settleMs);
        return;
      }
      if (answer === 'silence') silences++;
      else refusals++;
    }
    throw silences < MOST_SILENCES
      ? new Refusal(
          `the receiver on ${link.name} refused ${what} ${MOST_REFUSALS} times`,
          'Check the baud rate and the cable, and whether it wants xmodem, xmodem-1k or ymodem.',
        )
      : new LcdError(
          `the receiver on ${link.name} did not answer ${what}`,
          'Check the cable, and that the board has not reset.',
        );
  }

  /** Whether it has asked for something since its last acknowledgement. */
  async asksAgain(): Promise<boolean> {
    return (await this.request(QUIET_MS)) !== undefined;
  }

  /** Two CANs end a transfer. More are sent in case some are lost. */
  async cancel(): Promise<void> {
    if (!this.cancelled) await this.link.write(Buffer.alloc(8, CAN)).catch(() => {});
  }

  private async dropLateAnswers(settleMs: number): Promise<void> {
    await this.link.clock.sleep(settleMs);
    this.unread = this.unread.concat([...(await this.link.read(0))]);
    // What follows the last ACK may be YMODEM's request for the next part.
    while (this.unread.includes(ACK)) this.take();
  }

  /** ST's example bootloader sends `C` where NAK is due (observed in its source), so both ask for a packet. */
  private async answer(untilMs: number, quietMs: number): Promise<Answer> {
    let asked: { check: Check; atMs: number } | undefined;
    while (await this.fill(asked ? asked.atMs + quietMs : untilMs)) {
      const byte = this.take();
      if (byte === ACK) return 'ack';
      const nowMs = this.link.clock.nowMs();
      // The quiet is counted from the first of a run of requests: some receivers repeat theirs without a pause.
      if (byte === NAK || byte === WANT_CRC)
        asked = { check: byte === NAK ? 'sum' : 'crc', atMs: asked?.atMs ?? nowMs };
      else asked = undefined;
    }
    return asked?.check ?? 'silence';
  }

  private take(): number {
    const byte = this.unread.shift()!;
    if (byte === CAN && this.previous === CAN) {
      this.cancelled = true;
      throw new Refusal(
        `the receiver on ${this.link.name} cancelled the transfer`,
        'Bootloaders do that when the image is too large for them, or their flash will not program.',
      );
    }
    this.previous = byte;
    return byte;
  }

  /** Whether there is a byte to take by `untilMs`. */
  private async fill(untilMs: number): Promise<boolean> {
    while (this.unread.length === 0) {
      this.checkSignal();
      const leftMs = untilMs - this.link.clock.nowMs();
      if (leftMs <= 0) return false;
      this.unread = [...(await this.link.read(Math.min(leftMs, POLL_MS)))];
      this.heard = [...this.heard, ...this.unread].slice(-32);
    }
    return true;
  }

  private checkSignal(): void {
    if (this.signal?.aborted) throw new LcdError('the download was stopped');
  }
}
