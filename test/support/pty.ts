import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempFolder } from './folder.js';

/**
 * Two pseudo-terminals joined by socat, like two ports and a null-modem cable, until the test ends. Opening
 * a port drops what it had received, so open the listening end first. Needs `lacks('socat')`.
 */
export async function ptyPair() {
  const folder = tempFolder();
  const [host, module] = [join(folder, 'host'), join(folder, 'module')];
  const socat = spawn('socat', ['-d', '-d', ...[host, module].map((link) => `pty,raw,echo=0,link=${link}`)]);
  const ended = once(socat, 'close');
  /** Makes both ports vanish, as pulling out a USB adapter does. */
  const unplug = async () => {
    socat.kill('SIGKILL');
    await ended;
  };
  onTestFinished(unplug);
  await new Promise<void>((resolve, reject) => {
    let log = '';
    socat.stderr.on('data', (text) => {
      log += text;
      if (log.includes('starting data transfer loop')) resolve();
    });
    ended.then(() => reject(new Error(`socat ended:\n${log}`)), reject);
  });
  return { host, module, unplug };
}
