import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { watchFile } from '../../src/files/watch-file.js';
import { tempFolder } from '../support/folder.js';

it('a watched file that is removed starts nothing until it is back', async () => {
  const file = join(tempFolder({ 'Icon.bin': 'old' }), 'Icon.bin');
  const run = vi.fn(async () => {});
  const stop = new AbortController();
  const watching = watchFile(file, run, stop.signal);
  try {
    rmSync(file);
    await sleep(1500);
    expect(run).toHaveBeenCalledTimes(1);
    writeFileSync(file, 'newer');
    await vi.waitUntil(() => run.mock.calls.length === 2, { timeout: 60_000 });
  } finally {
    stop.abort();
    await watching;
  }
});
