import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { launcher, runCli } from '../support/cli.js';
import { tempFolder } from '../support/folder.js';
import { lacks } from '../support/needs.js';

/** A folder whose own udevadm, which serialport asks, reports these USB ports. None of them exists. */
function withAdapters(...ports: string[]) {
  const records = ports.map(
    (port) => `P: /x\nN: ttyUSB0\nE: DEVNAME=${port}\nE: ID_VENDOR_ID=1a86\nE: ID_MODEL_ID=7523\n`,
  );
  const folder = tempFolder({
    'a.bin': 'abc',
    udevadm: `#!/bin/sh\necho '${records.join('\n')}'\n`,
    run: '#!/bin/sh\nstty cols 200 rows 24\nexec "$NODE" "$LAUNCHER" flash a.bin\n',
  });
  for (const script of ['udevadm', 'run']) chmodSync(join(folder, script), 0o755);
  return {
    folder,
    env: { PATH: folder + delimiter + process.env.PATH, NODE: process.execPath, LAUNCHER: launcher },
  };
}

/** What a terminal shows of `flash`, when `keys` are typed at its question. */
async function onTerminal({ folder, env }: ReturnType<typeof withAdapters>, keys: string) {
  const terminal = spawn('socat', ['-', 'EXEC:./run,pty,setsid,ctty,stderr'], { cwd: folder, env });
  onTestFinished(() => void terminal.kill());
  const ended = once(terminal, 'close');
  let screen = '';
  terminal.stdout.on('data', (text) => {
    screen += text;
  });
  await expect.poll(() => screen, { timeout: 120_000 }).toContain('Which one');
  terminal.stdin.write(keys);
  await ended;
  return screen;
}

describe.skipIf(lacks('socat', '/sys/class/tty'))('with no port given', () => {
  it('names the only adapter in a script, and does not take it', async () => {
    const { folder, env } = withAdapters('./first');
    expect(await runCli(['flash', 'a.bin'], folder, env)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('./first (WCH CH340)'),
    });
  });

  it('asks on a terminal until the answer is one of the ports', async () => {
    expect(await onTerminal(withAdapters('./first', './second'), '\r7\r2\r')).toContain(
      'cannot open ./second',
    );
  });

  it('ends at Ctrl-C', async () => {
    expect(await onTerminal(withAdapters('./first'), '\x03')).toContain('no port was chosen');
  });
});
