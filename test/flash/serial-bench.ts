import { onTestFinished } from 'vitest';
import { openLink } from '../../src/link/open.js';
import { startCli } from '../support/cli.js';
import { ptyPair } from '../support/pty.js';

/** `lcdtool simulate` at the far end of a pseudo-terminal cable. */
export async function simulated(args: string[], folder: string) {
  const cable = await ptyPair();
  const simulator = startCli(['simulate', '--port', cable.module, ...args], folder);
  await simulator.waitFor(/^ready$/m);
  return { port: cable.host, unplug: cable.unplug, simulator };
}

/** A port whose far end the test holds, and that answers nothing by itself. */
export async function silentPort() {
  const { host, module, unplug } = await ptyPair();
  const far = await openLink(module, { baud: 256_000 });
  onTestFinished(far.close);
  return { port: host, far, unplug };
}
