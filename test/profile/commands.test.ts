import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openLink } from '../../src/link/open.js';
import { parseTrace } from '../../src/link/trace.js';
import { runCli, startCli } from '../support/cli.js';
import { tempFolder } from '../support/folder.js';
import { lacks } from '../support/needs.js';
import { ptyPair } from '../support/pty.js';
import { randomOf, randomProtocol } from './family.js';
import { exchangesIn, recorded, traceText } from './wire.js';

const noise = (size: number) => randomOf(size).bytes(size);

async function startRecording(folder: string, trace: string, ...flags: string[]) {
  const [toolSide, moduleSide] = [await ptyPair(), await ptyPair()];
  const cli = startCli(
    ['record', '--from', toolSide.module, '--to', moduleSide.host, '-o', trace, ...flags],
    folder,
  );
  await cli.waitFor(/ready/);
  const stop = () => {
    cli.child.kill('SIGINT');
    return cli.done;
  };
  return {
    tool: toolSide.host,
    module: moduleSide.module,
    unplugModule: moduleSide.unplug,
    stop,
    done: cli.done,
  };
}

describe.skipIf(lacks('socat'))('record', () => {
  it('passes every byte value both ways, changes the rate where told, and leaves a whole trace', async () => {
    const folder = tempFolder();
    const recording = await startRecording(
      folder,
      'a.trace',
      '--change-baud',
      '115200',
      '--change-after',
      '5',
    );
    const [tool, module] = [
      await openLink(recording.tool, { baud: 256_000 }),
      await openLink(recording.module, { baud: 256_000 }),
    ];
    onTestFinished(() => Promise.all([tool.close(), module.close()]).then(() => {}));
    for (const [from, to, bytes] of [
      [tool, module, noise(9000)],
      [module, tool, noise(3000)],
    ] as const) {
      await from.write(bytes);
      let received = Buffer.alloc(0);
      while (received.length < bytes.length) received = Buffer.concat([received, await to.read(1000)]);
      expect(received.equals(bytes)).toBe(true);
    }
    expect(await recording.stop()).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('8.8 KiB to the module'),
    });
    const bursts = parseTrace(readFileSync(join(folder, 'a.trace'), 'utf8'), 'a.trace');
    const bytesOf = (direction: string, baud: number) =>
      Buffer.concat(
        bursts
          .filter((burst) => burst.direction === direction && burst.baud === baud)
          .map(({ bytes }) => bytes),
      );
    expect([bytesOf('>', 256_000), bytesOf('>', 115_200), bytesOf('<', 115_200)]).toEqual([
      noise(9000).subarray(0, 5),
      noise(9000).subarray(5),
      noise(3000),
    ]);
  });

  it("fails when the module's port goes away", async () => {
    const recording = await startRecording(tempFolder(), 'a.trace');
    await recording.unplugModule();
    expect(await recording.done).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('a.trace holds the traffic'),
    });
  });
});

it('record replaces no file unasked, and needs two ports', async () => {
  const folder = tempFolder({ 'notes.txt': 'mine', 'old.trace': '# lcdtool recording, version 1\n' });
  const record = (to: string, output: string) =>
    runCli(['record', '--from', 'COM91', '--to', to, '-o', output], folder);
  expect(await record('COM92', 'notes.txt')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('notes.txt exists'),
  });
  expect(await record('COM92', 'old.trace')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--force'),
  });
  expect(await record('com91', 'new.trace')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('same port'),
  });
});

describe.skipIf(lacks('socat', 'sx', 'rx'))('lrzsz', () => {
  /** Through socat, since lrzsz flushes a terminal of its own after each reply, and can lose the next block. */
  function run(command: string, port: string, cwd: string) {
    const child = spawn('socat', [`OPEN:${port},rawer`, `EXEC:${command}`], { cwd, stdio: 'ignore' });
    onTestFinished(() => void child.kill());
    return once(child, 'close');
  }

  it.for([
    ['rx -c', 'a CRC'],
    ['rx', 'a sum'],
  ])('what sx sends to %s is learned, with %s, and a larger image flashed', async ([rx]) => {
    const folder = tempFolder({ 'a.bin': noise(3001), 'b.bin': noise(40_100), 'c.bin': noise(90_050) });
    await Promise.all(
      ['a', 'b'].map(async (name) => {
        const recording = await startRecording(folder, `${name}.trace`);
        await Promise.all([
          run(`sx ${name}.bin`, recording.tool, folder),
          run(`${rx} ${name}.got`, recording.module, folder),
        ]);
        await recording.stop();
      }),
    );
    const learned = await runCli(
      ['learn', 'a.trace', 'b.trace', '--image', 'a.bin', 'b.bin', '-o', 'p.json'],
      folder,
    );
    expect(learned).toMatchObject({ code: 0, stderr: '' });

    const ports = await ptyPair();
    const flash = startCli(['flash', 'c.bin', '--port', ports.host, '--protocol', 'p.json'], folder);
    await flash.waitFor(/beyond the largest/);
    await run(`${rx} c.got`, ports.module, folder);
    expect(await flash.done).toMatchObject({ code: 0, stdout: expect.not.stringContaining('verified') });
    expect(
      readFileSync(join(folder, 'c.got')).equals(Buffer.concat([noise(90_050), Buffer.alloc(62, 0x1a)])),
    ).toBe(true);
  });
});

describe('learn', () => {
  const { exchanges } = randomProtocol(randomOf(3));
  const project = (more = {}) =>
    tempFolder({
      'a.bin': noise(30_001),
      'a.trace': traceText(recorded(exchanges(noise(30_001)))),
      's1.trace': traceText(recorded(exchangesIn('b1 03 < 06'))),
      's2.trace': traceText(recorded(exchangesIn('b1 08 < 06'))),
      ...more,
    });
  const download = ['learn', 'a.trace', '--image', 'a.bin'];
  const settings = [
    'learn',
    's1.trace',
    's2.trace',
    '--settings',
    'backlight=3',
    '--settings',
    'backlight=8',
  ];

  it('writes the profile, and says what is open', async () => {
    const folder = project();
    const { code, stdout, stderr } = await runCli([...download, '-o', 'p.json', '--json'], folder);
    expect([code, JSON.parse(stdout).sections]).toEqual([0, ['download']]);
    expect(stderr).toMatch(/leave a choice open.*\?\n {2}To settle it/);
    expect(JSON.parse(readFileSync(join(folder, 'p.json'), 'utf8'))).toMatchObject({
      version: 1,
      download: { baud: 256_000, recordedSizes: [30_001] },
    });
  });

  it('adds a section to a profile, keeping its comments, and replaces one only with --force', async () => {
    const own =
      '{\r\n  // mine\r\n  "version": 1,\r\n  "download": { "blockBytes": 9, "block": { "send": "data" } }, // too\r\n}';
    const folder = project({ 'p.json': own });
    expect(await runCli([...download, '-o', 'p.json'], folder)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--force'),
    });
    expect((await runCli([...settings, '-o', 'p.json'], folder)).code).toBe(0);
    expect(readFileSync(join(folder, 'p.json'), 'utf8')).toMatch(
      /mine.*"blockBytes": 9.*"settings".*\/\/ too/s,
    );
    expect((await runCli([...download, '-o', 'p.json', '--force'], folder)).code).toBe(0);
    expect(readFileSync(join(folder, 'p.json'), 'utf8')).toMatch(/mine.*recordedSizes.*"settings"/s);
  });

  it.skipIf(lacks('socat'))('gives `settings` a profile that it writes with', async () => {
    const [folder, ports] = [project(), await ptyPair()];
    await runCli([...settings, '-o', 'p.json'], folder);
    const module = await openLink(ports.module, { baud: 256_000 });
    onTestFinished(() => module.close());
    const written = runCli(
      ['settings', '--port', ports.host, '--protocol', 'p.json', '--backlight', '6'],
      folder,
    );
    let received = Buffer.alloc(0);
    while (received.length < 2) received = Buffer.concat([received, await module.read(1000)]);
    await module.write(Uint8Array.of(0x06));
    expect([received.toString('hex'), (await written).code]).toEqual(['b106', 0]);
  });

  it('writes nothing when it fails, and never over an input', async () => {
    const folder = project({ 'b.bin': noise(500) });
    expect((await runCli(['learn', 'a.trace', '--image', 'b.bin', '-o', 'p.json'], folder)).code).toBe(1);
    expect(
      (await runCli(['learn', 'a.trace', '--image', 'a.bin', 'b.bin', '-o', 'p.json'], folder)).code,
    ).toBe(2);
    expect((await runCli([...download, '-o', 'a.bin', '--force'], folder)).code).toBe(2);
    expect([existsSync(join(folder, 'p.json')), statSync(join(folder, 'a.bin')).size]).toEqual([
      false,
      30_001,
    ]);
  });

  it('--probe makes a small set that fills its last block, and a large one that does not', async () => {
    const folder = tempFolder({ 'taken/small/small1.bmp': 'mine' });
    const { stdout, stderr } = await runCli(['learn', '--probe', 'probe', '--json'], folder);
    expect(stderr).toMatch(/replaces the pictures in the module/);
    const sizes = [];
    for (const set of JSON.parse(stdout).sets) {
      await runCli(['pack', set.folder, '--out', 'out'], folder);
      sizes.push(statSync(join(folder, 'out', 'Icon.bin')).size);
      expect(sizes.at(-1)).toBe(set.bytes);
    }
    expect([sizes[0] < 65_536, sizes[0] % 4096, sizes[1] > 256 * 4096, sizes[1] % 1024]).toEqual([
      true,
      0,
      true,
      512,
    ]);
    expect((await runCli(['learn', '--probe', 'taken'], folder)).code).toBe(1);
    expect(readdirSync(join(folder, 'taken'))).toEqual(['small']);
  });
});
