import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseTrace } from '../../src/link/trace.js';
import { noiseBytes } from '../link/bytes.js';
import { runCli, startCli } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folder.js';
import { bmp } from '../support/pictures.js';

const RED = bmp(2, 1, [255, 0, 0]);
const BLUE = bmp(2, 1, [0, 0, 255]);
/** No such port: an error about anything else came before the attempt to open it. */
const NOWHERE = './no-such-port';

const firstPixel = (folder: string) =>
  readFileSync(join(folder, '.lcdtool/sim.bin')).toString('hex', 512, 514);

describe('flash', () => {
  it("packs the project, takes the manifest's port, and says that the module is virtual", async () => {
    const folder = tempFolder({ 'lcdtool.json': { flash: { port: 'sim' } }, 'assets/a.bmp': RED });
    const { code, stdout } = await runCli(['flash'], join(folder, 'assets'));
    expect(code).toBe(0);
    expect(stdout).toMatch(/virtual module.*verified/);
    expect(firstPixel(folder)).toBe('f800');
    expect(JSON.parse((await runCli(['flash', '--json'], folder)).stdout)).toMatchObject({
      virtual: true,
      imageBytes: 1024,
      writtenBytes: 0,
      checked: 'flash',
    });
    expect(JSON.parse((await runCli(['flash', '--json', '--full'], folder)).stdout).writtenBytes).toBe(1024);
  });

  it('takes build/lcd/Icon.bin without a manifest, and does not pack', async () => {
    const folder = tempFolder({ 'assets/a.bmp': RED });
    expect((await runCli(['flash', '--port', 'sim'], folder)).stderr).toContain('lcdtool pack');
    writeFiles(folder, { 'build/lcd/Icon.bin': Buffer.alloc(600, 0x42) });
    expect((await runCli(['flash', '--port', 'sim'], folder)).code).toBe(0);
    expect(firstPixel(folder)).toBe('4242');
  });

  it("reaches the virtual module whatever the manifest's protocol", async () => {
    const folder = tempFolder({ 'lcdtool.json': { flash: { protocol: 'ymodem' } }, 'a.bin': 'abc' });
    expect((await runCli(['flash', 'a.bin', '--port', 'sim'], folder)).code).toBe(0);
  });

  it('compares without writing', async () => {
    const folder = tempFolder({ 'a.bin': Buffer.alloc(600, 1), 'b.bin': Buffer.alloc(600, 2) });
    await runCli(['flash', 'a.bin', '--port', 'sim'], folder);
    const differing = await runCli(['flash', 'b.bin', '--port', 'sim', '--verify-only'], folder);
    expect(differing).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('differs') });
    expect((await runCli(['flash', 'a.bin', '--port', 'sim', '--verify-only'], folder)).stdout).toContain(
      'matches',
    );
  });

  it.each([
    [[], 2, /no port was given.*--port/s],
    [['--port', 'tcp://host'], 2, /is not a port/],
    [['--port', NOWHERE, '--protocol', 'xmodme'], 2, /Did you mean "xmodem"/],
    [['--port', 'sim', '--protocol', 'xmodem'], 2, /speaks only the lcdtool protocol/],
    [['--port', NOWHERE, '--protocol', 'ymodem', '--verify-only'], 2, /ymodem cannot compare/],
    [['--port', NOWHERE, '--device', 'hgc2401281'], 1, /no picture flash.*nothing was sent/],
    [['--port', 'sim', '--trace', './a.bin'], 2, /both the image and the trace/],
    [['--port', 'sim:a.bin'], 2, /both the image and the virtual module's flash/],
    [['--port', 'sim', '--trace', 'notes.txt'], 1, /notes.txt exists/],
  ])('refuses %j', async (args, code, message) => {
    const folder = tempFolder({ 'a.bin': 'abc', 'notes.txt': 'mine' });
    expect(await runCli(['flash', 'a.bin', ...args], folder)).toMatchObject({
      code,
      stderr: expect.stringMatching(message),
    });
    expect(['a.bin', 'notes.txt'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      'abc',
      'mine',
    ]);
    expect(existsSync(join(folder, '.lcdtool'))).toBe(false);
  });

  it('traces both directions', async () => {
    const folder = tempFolder({ 'a.bin': 'abc' });
    await runCli(['flash', 'a.bin', '--port', 'sim', '--trace', 'wire.txt'], folder);
    const bursts = parseTrace(readFileSync(join(folder, 'wire.txt'), 'utf8'), 'wire.txt');
    expect(bursts.slice(0, 2).map(({ direction }) => direction)).toEqual(['>', '<']);
  });

  it('warns in its help that a bootloader may write over the application', async () => {
    expect((await runCli(['flash', '--help'], tempFolder())).stdout).toMatch(/XMODEM.*application area/s);
  });
});

describe('flash --watch', () => {
  it('outlives a faulty picture and a faulty manifest', async () => {
    const folder = tempFolder({ 'lcdtool.json': '{ oops', 'assets/a.bmp': RED });
    const watcher = startCli(['flash', '--port', 'sim', '--watch'], folder);
    await watcher.waitFor(/lcdtool.json:1.*Watching/s);
    writeFiles(folder, { 'lcdtool.json': {} });
    await watcher.waitFor(/Wrote/);
    writeFiles(folder, { 'assets/a.bmp': RED.subarray(0, 30) });
    await watcher.waitFor(/error: assets.a.bmp/);
    writeFiles(folder, { 'assets/a.bmp': BLUE });
    await watcher.waitFor(/Wrote.*Wrote/s);
    expect(firstPixel(folder)).toBe('001f');
  });

  it('follows a named image through a clean build', async () => {
    const folder = tempFolder({ 'out/a.bin': Buffer.alloc(600, 1) });
    const watcher = startCli(['flash', 'out/a.bin', '--port', 'sim', '--watch'], folder);
    await watcher.waitFor(/Watching/);
    rmSync(join(folder, 'out'), { recursive: true });
    writeFiles(folder, { 'out/a.bin': Buffer.alloc(600, 2) });
    await watcher.waitFor(/Wrote.*Wrote/s);
    expect(firstPixel(folder)).toBe('0202');
  });

  it('ends at a wrong call', async () => {
    expect((await runCli(['flash', 'a.bin', '--watch'], tempFolder({ 'a.bin': 'abc' }))).code).toBe(2);
  });
});

describe('read', () => {
  it('gives back what was flashed, or a part of it', async () => {
    const image = noiseBytes(5001);
    const folder = tempFolder({ 'a.bin': image });
    await runCli(['flash', 'a.bin', '--port', 'sim'], folder);
    await runCli(['read', '--port', 'sim', '-o', 'backups/all.bin'], folder);
    await runCli(['read', '--port', 'sim', '-o', 'part.bin', '--length', '1KiB'], folder);
    expect(readFileSync(join(folder, 'backups/all.bin'))).toEqual(image);
    expect(readFileSync(join(folder, 'part.bin'))).toEqual(image.subarray(0, 1024));
  });

  it.each([
    ['a port that is not there', ['--port', NOWHERE]],
    ['a blank module', ['--port', 'sim']],
    ['a trace of the same name', ['--port', 'sim', '--trace', 'backup.bin']],
  ])('keeps an earlier backup after %s', async (_, args) => {
    const folder = tempFolder({ 'backup.bin': 'earlier' });
    expect((await runCli(['read', '-o', 'backup.bin', ...args], folder)).code).toBeGreaterThan(0);
    expect(readFileSync(join(folder, 'backup.bin'), 'utf8')).toBe('earlier');
  });

  it('finds out first that it cannot write the file', async () => {
    const { stderr } = await runCli(
      ['read', '--port', NOWHERE, '-o', 'a/b.bin'],
      tempFolder({ a: 'a file' }),
    );
    expect(stderr).toContain('cannot write a/b.bin');
  });
});
