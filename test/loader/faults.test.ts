import { beforeEach, describe, expect, it, vi } from 'vitest';
import { generic } from '../../src/devices/generic/facts.js';
import { LcdError } from '../../src/errors.js';
import { lcdtoolDownload } from '../../src/flash/lcdtool/download.js';
import { readImage } from '../../src/flash/lcdtool/read-back.js';
import { writeLoaderSettings } from '../../src/flash/lcdtool/settings.js';
import { W25Q_TIMES } from '../../src/flash/lcdtool/virtual/nor-flash.js';
import { cable, memoryModule } from './cable.js';
import { mixedBytes, noiseBytes, seededRandom } from './images.js';

// The host draws its request numbers and hash seeds at random. A schedule must run the same every time.
const host = vi.hoisted(() => ({ random: Math.random }));
vi.mock('node:crypto', () => ({ randomInt: (limit) => Math.floor(host.random() * limit) }));
beforeEach(() => {
  host.random = seededRandom(1);
});

const flash = (link, image, more = {}) =>
  lcdtoolDownload(link, { image, device: generic, fileName: 'Icon.bin', signal: link.signal, ...more });
const holds = (module, image) => module.cells.subarray(0, image.length).equals(image);
const blank = (bytes = 0x40000) => Buffer.alloc(bytes, 0xff);

const BOARDS = [
  {},
  { bufferBytes: 128, windowBytes: 600, pageBytes: 64 },
  { bufferBytes: 256, windowBytes: 0, pageBytes: 32, sectorBytes: 1024 },
  { bufferBytes: 4096, windowBytes: 32_000, sectorBytes: 0x8000 },
];

async function runSchedule(seed, outcomes) {
  const random = seededRandom(seed);
  host.random = seededRandom(~seed);
  const below = (limit) => Math.floor(random() * limit);
  const image = (random() < 0.5 ? noiseBytes : mixedBytes)(1 + below(80_000), seed);
  // The flash holds something else, with stretches of the new image in it.
  const cells = Buffer.alloc(0x18000, below(256));
  for (let stretches = below(3); stretches > 0; stretches--) {
    const start = below(image.length);
    image.copy(cells, start, start, start + below(20_000));
  }
  const stuck = below(image.length);
  const kind = ['noise', 'noise', 'reset', 'reset', 'cut', 'unplug', 'interrupt', 'stuck', 'storm'][seed % 9];
  if (kind === 'stuck') [image[stuck], cells[stuck]] = [0x5a, 0xff];
  const chip = { chipTimes: random() < 0.5, stuckAddresses: kind === 'stuck' ? [stuck] : [] };
  const module = memoryModule(cells, BOARDS[below(BOARDS.length)], chip);
  const before = Buffer.from(cells);
  const link = cable(module, {
    seed,
    damage: kind === 'storm' ? 1 / (100 + below(3000)) : 1 / 20_000,
    lateness: 0.01,
    bootMs: below(1500),
    resetsAt: kind === 'reset' ? [below(image.length / 2), below(image.length)] : [],
    stop: ['cut', 'unplug', 'interrupt'].includes(kind)
      ? { how: kind, at: below(image.length / 2) }
      : undefined,
  });

  const error = await flash(link, image, { full: random() < 0.2 }).then(
    () => undefined,
    (failure) => failure,
  );
  outcomes.add(`${kind} ${error ? 'failed' : 'done'}`);
  if (!error || module.status.download === 'finished') {
    expect(holds(module, image), 'a false success').toBe(true);
    expect(module.status).toMatchObject({ download: 'finished', imageBytes: image.length });
  }
  if (!error) return;
  if (!(error instanceof LcdError) || kind === 'noise' || kind === 'reset') throw error;
  if (error.message.includes('Nothing in the module was changed')) expect(module.changes).toBe(0);
  else expect(error.message).toMatch(/incomplete/);
  if (!cells.equals(before)) expect(module.status.download).not.toBe('none');
  if (kind === 'stuck') {
    expect(error.message).toContain(`(byte ${stuck} of the image) holds 0xFF, not 0x5A`);
    return;
  }
  if (kind !== 'storm')
    expect(link.clock.nowMs() - link.seen.stoppedMs).toBeLessThan(kind === 'cut' ? 7000 : 150);

  const unitBytes = Math.max(4096, module.facts.sectorBytes);
  let missingBytes = 0;
  for (let at = 0; at < image.length; at += unitBytes) {
    const unit = image.subarray(at, at + unitBytes);
    if (!unit.equals(cells.subarray(at, at + unit.length))) missingBytes += unit.length;
  }
  expect((await flash(cable(module), image)).writtenBytes).toBe(missingBytes);
  expect(holds(module, image)).toBe(true);
}

describe('a download on a virtual clock', () => {
  it('ends right, or says truly what is left, in 1,000 seeded fault schedules', async () => {
    const first = Number(process.env.SEED ?? 0) * 1000;
    const outcomes = new Set();
    for (let seed = first; seed < first + 1000; seed++) {
      await runSchedule(seed, outcomes).catch((cause) => {
        throw new Error(`schedule ${seed}: ${cause.message}`, { cause });
      });
    }
    const failures = ['cut', 'unplug', 'interrupt', 'stuck', 'storm'].map((kind) => `${kind} failed`);
    expect([...outcomes]).toEqual(
      expect.arrayContaining(['noise done', 'reset done', 'storm done', ...failures]),
    );
  });

  it.each(BOARDS)('stays within the window of %j while the chip erases', async (facts) => {
    const module = memoryModule(blank(), facts, { chipTimes: true });
    const link = cable(module);
    await flash(link, noiseBytes(200_000));
    expect(link.seen.overruns).toBe(0);
  });

  it.each([
    [
      'a chip at its slowest',
      { ...W25Q_TIMES, blockEraseMs: 2000, sectorEraseMs: 400, pageProgramMs: 3 },
      256_000,
    ],
    ['a CPU that programs 4 KiB in a second', { ...W25Q_TIMES, pageProgramMs: 60 }, 256_000],
    ['a CPU that hashes 10 KiB in a second', { ...W25Q_TIMES, readMsPerKiB: 100 }, 256_000],
    ['1200 baud', W25Q_TIMES, 1200],
  ])('waits for %s', async (_, chipTimes, baud) => {
    const module = memoryModule(blank(), {}, { chipTimes });
    const image = Buffer.alloc(100_000, noiseBytes(5000));
    await flash(cable(module, {}, baud), image);
    expect(holds(module, image)).toBe(true);
  });

  it('finds out a chip that is smaller than announced', async () => {
    const module = memoryModule(blank(0x10000), { capacityBytes: 0x20000 });
    await expect(flash(cable(module), noiseBytes(0x14000))).rejects.toThrow(
      /verification failed.*address 0x000000/,
    );
    expect(module.status.download).toBe('unfinished');
  });

  it('stops soon after a stuck cell, without sending the rest', async () => {
    const link = cable(memoryModule(blank(), {}, { stuckAddresses: [0x1234] }));
    await expect(flash(link, noiseBytes(0x40000))).rejects.toThrow('address 0x001234');
    expect(link.seen.sentBytes).toBeLessThan(80_000);
  });

  it('gets through a line that damages one byte in 200, with shorter frames', async () => {
    const module = memoryModule(blank());
    const image = noiseBytes(20_000);
    await flash(cable(module, { damage: 1 / 600 }), image);
    expect(holds(module, image)).toBe(true);
  });

  it('gives up on a module that keeps restarting', async () => {
    const resetsAt = Array.from({ length: 50 }, (_, index) => 3000 * (index + 1));
    const link = cable(memoryModule(blank()), { resetsAt });
    await expect(flash(link, noiseBytes(100_000))).rejects.toThrow(/keeps restarting.*incomplete/);
  });

  it('refuses a project for a screen of another size', async () => {
    const module = memoryModule(blank(), { screen: { width: 320, height: 240 } });
    const device = { ...generic, screen: { width: 240, height: 320 } };
    await expect(flash(cable(module), noiseBytes(9), { device })).rejects.toThrow(/320x240.*240x320/);
    expect(module.changes).toBe(0);
  });

  it('changes nothing in a module that is up to date', async () => {
    const module = memoryModule(blank());
    await flash(cable(module), noiseBytes(9000));
    module.changes = 0;
    await flash(cable(module), noiseBytes(9000));
    expect(module.changes).toBe(0);
  });
});

describe('on a bad cable with a reset', () => {
  const faults = { damage: 1 / 2000, lateness: 0.02, bootMs: 500 };

  it('reading gives the image', async () => {
    const module = memoryModule(blank());
    const image = mixedBytes(150_001);
    await flash(cable(module), image);
    expect(image.equals(await readImage(cable(module, { ...faults, resetsAt: [1500] })))).toBe(true);
    expect(await readImage(cable(module), { lengthBytes: 10 })).toEqual(image.subarray(0, 10));
    await expect(readImage(cable(module), { lengthBytes: 0x40001 })).rejects.toThrow('cannot read');
    await expect(readImage(cable(memoryModule(blank())))).rejects.toThrow('holds no pictures');
  });

  it("settings arrive, and a later lcdtool's are kept", async () => {
    const module = memoryModule(blank());
    module.status.settings.set([0x80]);
    module.status.settings.set([1, 2, 3, 4], 16);
    const settings = { backlight: 7, moduleBaud: 115_200, background: 0x0000ff };
    expect(
      await writeLoaderSettings(cable(module, { ...faults, resetsAt: [90] }), generic, settings),
    ).toEqual(settings);
    expect(module.status.settings.toString('hex')).toBe(
      'a9070000' + '00c20100' + '00000000' + 'ff000000' + '01020304',
    );
    await expect(writeLoaderSettings(cable(module), generic, { foreground: 0x0101fe })).rejects.toThrow(
      /must differ.*the module's background is #0000ff.*Nothing in the module was changed/,
    );
  });
});
