import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { noiseBytes, readCount } from '../link/bytes.js';
import { runCli, startCli } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folder.js';
import { lacks } from '../support/needs.js';
import { bmp, noise } from '../support/pictures.js';
import { silentPort, simulated } from './serial-bench.js';

describe.skipIf(lacks('socat'))('through a pseudo-terminal', () => {
  it('24 screens arrive in the virtual module, and a 25th is refused', async () => {
    const screen = (number: number) => [`assets/screen${number}.bmp`, bmp(480, 272, noise(number))];
    const folder = tempFolder({
      'lcdtool.json': {},
      ...Object.fromEntries(Array.from({ length: 24 }, (_, at) => screen(at))),
    });
    const { port, simulator } = await simulated(['--flash', 'module.bin'], folder);

    const { code, stdout } = await runCli(['flash', '--port', port], folder);
    expect(code).toBe(0);
    expect(stdout).toContain('verified');
    const image = readFileSync(join(folder, 'build/lcd/Icon.bin'));
    const arrived = () => readFileSync(join(folder, 'module.bin')).subarray(0, image.length).equals(image);
    expect(image.length).toBe(24 * 511 * 512);
    expect(arrived()).toBe(true);

    writeFiles(folder, Object.fromEntries([screen(24)]));
    expect(await runCli(['flash', '--port', port], folder)).toMatchObject({ code: 1, stdout: '' });
    expect(arrived()).toBe(true);

    simulator.child.kill('SIGINT');
    expect(await simulator.done).toMatchObject({ code: 0, stdout: 'ready\n' });
  });

  it('silence is an error that lists the causes, after no more than a greeting', async () => {
    const { port, far } = await silentPort();
    const { code, stderr } = await runCli(
      ['flash', 'a.bin', '--port', port],
      tempFolder({ 'a.bin': noiseBytes(9000) }),
    );
    expect(code).toBe(1);
    for (const word of [port, '256000', 'wiring', 'stock module', 'BmpConverter', 'inferred'])
      expect(stderr).toContain(word);
    expect((await readCount(far, 1)).length).toBeLessThanOrEqual(256);
  });

  it('Ctrl-C says what state the module is in, and the next run sends the rest', async () => {
    const image = noiseBytes(2 ** 20);
    const folder = tempFolder({ 'a.bin': image });
    const slow = await simulated(['--flash', 'module.bin', '--chip-times'], folder);
    const first = startCli(['flash', 'a.bin', '--port', slow.port], folder);
    const hasBegun = () =>
      readFileSync(join(folder, 'module.bin')).subarray(0, 70_000).equals(image.subarray(0, 70_000));
    await expect.poll(hasBegun, { timeout: 1120_000 }).toBe(true);
    first.child.kill('SIGINT');
    expect(await first.done).toMatchObject({ code: 1, stderr: expect.stringContaining('incomplete') });

    await slow.unplug();
    expect(await slow.simulator.done).toMatchObject({ code: 1, stderr: expect.stringContaining('is gone') });
    const { writtenBytes } = JSON.parse(
      (await runCli(['flash', 'a.bin', '--port', 'sim:module.bin', '--json'], folder)).stdout,
    );
    expect(writtenBytes).toBeLessThanOrEqual(2 ** 20 - 65_536);
  });

  it('a port that vanishes ends the download', async () => {
    const { port, far, unplug } = await silentPort();
    const run = startCli(
      ['flash', 'a.bin', '--port', port, '--protocol', 'xmodem'],
      tempFolder({ 'a.bin': 'abc' }),
    );
    while ((await far.read(300)).length === 0) await far.write(Buffer.from('C'));
    await unplug();
    expect(await run.done).toMatchObject({ code: 1, stderr: expect.stringContaining(`${port} is gone`) });
  });

  it('an acknowledged download is not called verified', async () => {
    const { port, far } = await silentPort();
    const run = startCli(
      ['flash', 'a.bin', '--port', port, '--protocol', 'xmodem'],
      tempFolder({ 'a.bin': 'abc' }),
    );
    let heard = Buffer.alloc(0);
    while (heard.at(-1) !== 0x04) {
      const bytes = await far.read(300);
      heard = Buffer.concat([heard, bytes]);
      if (heard.length === 0) await far.write(Buffer.from('C'));
      else if (bytes.length > 0 && heard.length >= 133) await far.write(Buffer.of(0x06));
    }
    const { code, stdout } = await run.done;
    expect(code).toBe(0);
    expect(stdout).toContain('acknowledged');
    expect(stdout).not.toMatch(/verif/i);
  });
});

describe('simulate on a TCP port', () => {
  async function listening(args: string[], folder: string) {
    const simulator = startCli(['simulate', '--port', 'tcp://127.0.0.1:0', ...args], folder);
    const [port] = await simulator.waitFor(/tcp:\/\/127\.0\.0\.1:\d+/);
    return { port, simulator };
  }

  it('serves one client after another, and fails a stuck byte by its address', async () => {
    const folder = tempFolder({ 'short.bin': noiseBytes(4096), 'long.bin': Buffer.alloc(9000) });
    const { port } = await listening(['--stuck', '0x2001'], folder);
    expect((await runCli(['flash', 'short.bin', '--port', port], folder)).code).toBe(0);
    await runCli(['read', '--port', port, '-o', 'back.bin'], folder);
    expect(readFileSync(join(folder, 'back.bin'))).toEqual(noiseBytes(4096));
    expect(await runCli(['flash', 'long.bin', '--port', port], folder)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('0x002001'),
    });
  });

  it("keeps a serial module's screen in a file, with the project's pictures in its slots", async () => {
    const folder = tempFolder({
      'lcdtool.json': { device: 'm043s65-e', screens: { home: [{ picture: 'DOT', x: 3, y: 2 }] } },
      'assets/dot.bmp': bmp(4, 4, [255, 0, 0]),
    });
    const { port } = await listening(['-o', 'screen.png'], folder);
    expect((await runCli(['show', 'home', '--port', port], folder)).code).toBe(0);
    const pixel = async () => [
      ...(await sharp(readFileSync(join(folder, 'screen.png')))
        .extract({ left: 3, top: 2, width: 1, height: 1 })
        .removeAlpha()
        .raw()
        .toBuffer()),
    ];
    await expect.poll(pixel, { timeout: 120_000 }).toEqual([255, 0, 0]);
  });
});
