import { existsSync, readFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runCli, startCli } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folder.js';
import { bmp, png } from '../support/pictures.js';
import { colorAt, colorsIn, TAIL } from './support.js';

const project = (device = 'hd43-i2c') =>
  tempFolder({
    'lcdtool.json': {
      device,
      screens: {
        home: [
          { picture: 'LOGO', x: 4, y: 2 },
          { text: 'Hi', x: 20 },
        ],
      },
    },
    'assets/logo.bmp': bmp(3, 3, [255, 0, 0]),
  });

const run = (line: string, cwd: string) => runCli(line.split(' '), cwd);

async function look(...path: string[]) {
  const { data, info } = await sharp(readFileSync(join(...path)))
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { ...info, data };
}

/** A port on this machine whose far end is the test. */
async function farEnd(onData: (socket: Socket) => void = () => {}) {
  const pieces: Buffer[] = [];
  let closed = () => {};
  const received = new Promise<Buffer>((resolve) => {
    closed = () => resolve(Buffer.concat(pieces));
  });
  const server = createServer((socket) => {
    socket
      .on('data', (piece) => {
        pieces.push(piece);
        onData(socket);
      })
      .on('error', () => {})
      .on('close', closed);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return { port: `tcp://127.0.0.1:${(server.address() as { port: number }).port}`, received };
}

describe('preview', () => {
  it('draws a screen, and the same from the frames that --dry-run prints', async () => {
    const folder = project('m043s65-e');
    const { stdout, stderr } = await run('preview home -o a.png', folder);
    expect([stdout, stderr]).toEqual([
      'a.png: 480x272, for m043s65-e\n',
      expect.stringContaining('standing in'),
    ]);
    writeFiles(folder, { 'log.txt': (await run('show home --dry-run', folder)).stdout });
    await run('preview --frames log.txt -o b.png', folder);
    expect(colorAt(await look(folder, 'a.png'), 4, 2)).toBe(0xff0000);
    expect(readFileSync(join(folder, 'b.png'))).toEqual(readFileSync(join(folder, 'a.png')));
  });

  it('draws what the flash holds, not what the project has now', async () => {
    const folder = project();
    await run('pack', folder);
    writeFiles(folder, { 'assets/logo.bmp': bmp(3, 3, [0, 255, 0]) });
    await run('preview home --flash build/lcd/Icon.bin --scale 2', folder);
    expect(colorsIn(await look(folder, 'preview.png'), 7, 4, 2, 1)).toEqual([0x0000ff, 0xff0000]);
    expect((await run('show home --port sim:build/lcd/Icon.bin', folder)).stderr).toContain(
      'does not hold the project',
    );
  });

  it('makes a sheet of the pictures as they are packed', async () => {
    const folder = tempFolder({ 'assets/a.bmp': bmp(5, 4, [200, 100, 50]) });
    await run('preview --device generic --format rgb332', folder);
    const sheet = await look(folder, 'preview.png');
    // 200, 100 and 50 keep 6 of 7, 3 of 7 and 0 of 3.
    expect(
      colorsIn(sheet, 0, 0, sheet.width, sheet.height).filter((color) => color === 0xdb6d00),
    ).toHaveLength(20);
  });

  it('names the first bad line, and writes nothing', async () => {
    const folder = tempFolder({ 'log.txt': '80\n\n8a 01 e0 00 00\n84\n' });
    const { code, stderr } = await run('preview --frames log.txt', folder);
    expect([code, existsSync(join(folder, 'preview.png'))]).toEqual([1, false]);
    expect(stderr).toMatch(/^error: log.txt: line 3: 0x8A \(point\): .* leaves the 480x272 screen/);
  });

  it("never writes over one of the project's pictures", async () => {
    const original = await png(1, 1, [0, 0, 0]);
    const folder = tempFolder({ 'assets/a.png': original });
    for (const line of [
      'preview -o assets/a.png',
      'testcard -o assets/a.png',
      'send clear --port sim -o assets/a.png',
    ]) {
      expect(await run(line, folder)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("one of the project's pictures"),
      });
    }
    expect(readFileSync(join(folder, 'assets/a.png'))).toEqual(original);
  });
});

describe('show and send', () => {
  it('build up one picture on the virtual module, and say where it is', async () => {
    const folder = project();
    expect((await run('show home --port sim', folder)).stdout).toContain('.lcdtool/sim.png');
    await run('send foreground green --port sim', folder);
    await run('send point 3 2 --port sim', folder);
    expect(colorsIn(await look(folder, '.lcdtool', 'sim.png'), 2, 2, 3, 1)).toEqual([
      0x0000ff, 0x00ff00, 0xff0000,
    ]);
  });

  it('put on the wire exactly what --dry-run prints', async () => {
    const folder = project('m043s65-e');
    const { port, received } = await farEnd();
    const { stdout } = await run('show home --pixels --dry-run', folder);
    expect(await run(`show home --pixels --port ${port}`, folder)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('115200 baud'),
    });
    expect((await received).toString('hex')).toBe(stdout.replace(/\s/g, ''));
    expect(stdout).not.toContain('aa 70');
  });

  it('print touches and keys as they come', async () => {
    const { port } = await farEnd((socket) =>
      socket.write(Buffer.from(`aa73012c0064${TAIL}aa7105`.replaceAll(' ', ''), 'hex')),
    );
    const cli = startCli(
      ['send', 'touch', 'on', '--listen', '--device', 'm043s65-e', '--port', port],
      tempFolder(),
    );
    await cli.waitFor(/key 5/);
    expect(cli.output.stdout).toContain('touch 300 100\nkey 5\n');
  });

  it('fail when a handshake gets no answer', async () => {
    const { code, stderr } = await run(
      `send handshake --device m043s65-e --port ${(await farEnd()).port}`,
      tempFolder(),
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('no answer')]);
  });

  it('list the commands, warn of a doubtful value, and refuse a port that cannot reach the module', async () => {
    const folder = tempFolder();
    expect((await run('send --device hgc2401281', folder)).stdout).toMatch(
      /^line X1 Y1 X2 Y2 \[draw\|erase\] +61 +draw a line$/m,
    );
    expect(await run('send contrast 0x80 --device hgc2401281 --dry-run', folder)).toEqual({
      code: 0,
      stdout: '52 80\n',
      stderr: expect.stringContaining('above 127'),
    });
    expect(await run('send clear --port COM3', folder)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--port sim'),
    });
  });
});

it("makes a test card of the device's size", async () => {
  const folder = tempFolder();
  await run('testcard --device e-display', folder);
  expect(await look(folder, 'testcard.png')).toMatchObject({ width: 128, height: 128 });
  expect(await run('testcard --device generic', folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--size'),
  });
});
