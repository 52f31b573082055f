import type { LcdError } from '../errors.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Bytes that have arrived and not been read: the receiving half of a Link. */
export class Inbox {
  private chunks: Uint8Array[] = [];
  private wake?: () => void;
  /** Why nothing more will arrive. */
  failure?: LcdError;

  push(bytes: Uint8Array): void {
    if (this.failure || bytes.length === 0) return;
    this.chunks.push(bytes);
    this.wake?.();
  }

  /** The first failure stands. Bytes that came before it can still be read. */
  fail(error: LcdError): void {
    this.failure ??= error;
    this.wake?.();
  }

  async read(timeoutMs: number): Promise<Uint8Array> {
    if (this.chunks.length === 0 && !this.failure) await this.arrival(timeoutMs);
    if (this.chunks.length === 0 && this.failure) throw this.failure;
    return Buffer.concat(this.chunks.splice(0));
  }

  private arrival(timeoutMs: number): Promise<void> {
    return new Promise((resolve) => {
      // After a busy spell Node runs timers before it polls. The extra turn lets in a reply that came in time.
      const timer = setTimeout(
        () => setImmediate(resolve),
        Math.min(Math.max(timeoutMs, 0), LONGEST_TIMER_MS),
      );
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
