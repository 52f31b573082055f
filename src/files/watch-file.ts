import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 200;

/** Differs once the file has been written, replaced or removed. */
export function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}

/**
 * Calls `run` now, and again whenever `file` has changed and come to rest, until `signal` aborts. It polls,
 * because a clean build removes the folder that a watcher would stand on.
 */
export async function watchFile(file: string, run: () => Promise<void>, signal: AbortSignal): Promise<void> {
  let handled = stampOf(file);
  await run();
  for (let before = handled; !signal.aborted; await sleep(POLL_MS)) {
    const now = stampOf(file);
    if (now === before && now !== handled && now !== 'missing') {
      handled = now;
      await run();
    }
    before = now;
  }
}
