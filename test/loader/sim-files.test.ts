import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { generic } from '../../src/devices/generic/facts.js';
import { hd43 } from '../../src/devices/hd43-i2c/facts.js';
import { lcdtoolDownload } from '../../src/flash/lcdtool/download.js';
import { readImage } from '../../src/flash/lcdtool/read-back.js';
import { readLoaderSettings, writeLoaderSettings } from '../../src/flash/lcdtool/settings.js';
import { openVirtualLink } from '../../src/flash/lcdtool/virtual/serve.js';
import { tempFolder } from '../support/folder.js';
import { mixedBytes, noiseBytes } from './images.js';

const board = (capacityBytes) => ({ ...generic, storage: { ...generic.storage, capacityBytes } });

async function onSim(file, device, job, options = {}) {
  const link = openVirtualLink(file, { device, ...options });
  try {
    return await job(link);
  } finally {
    await link.close();
  }
}

const flash = (file, image, device = hd43, options = {}) =>
  onSim(file, device, (link) => lcdtoolDownload(link, { image, device, fileName: 'Icon.bin' }), options);

describe('the files of the virtual module', () => {
  it('hold the image at offset 0 of an erased flash of 48 Mbit, before the link is closed', async () => {
    const file = join(tempFolder(), 'new', 'sim.bin');
    const image = mixedBytes(200_001);
    await onSim(file, hd43, async (link) => {
      await lcdtoolDownload(link, { image, device: hd43, fileName: 'Icon.bin' });
      const expected = Buffer.concat([image, Buffer.alloc((48 * 2 ** 20) / 8 - image.length, 0xff)]);
      expect(readFileSync(file).equals(expected)).toBe(true);
    });
    expect(JSON.parse(readFileSync(`${file}.json`, 'utf8'))).toEqual({
      lcdtoolVirtualModule: 1,
      device: 'hd43-i2c',
      capacity: 6_291_456,
      download: 'finished',
      imageBytes: 200_001,
      settings: {
        backlight: 5,
        rs485Address: 0,
        moduleBaud: 9600,
        foreground: '#ffffff',
        background: '#0000ff',
      },
    });
  });

  it('are what the module answers from, so a byte changed there is mended', async () => {
    const file = join(tempFolder(), 'sim.bin');
    const image = noiseBytes(50_000);
    await flash(file, image);
    const damaged = readFileSync(file);
    damaged[20_000] ^= 1;
    writeFileSync(file, damaged);
    expect(await flash(file, image)).toEqual({ writtenBytes: 4096, checked: 'flash' });
    expect(readFileSync(file).subarray(0, image.length).equals(image)).toBe(true);
  });

  it('keep the settings from one run to the next', async () => {
    const file = join(tempFolder(), 'sim.bin');
    await onSim(file, hd43, (link) =>
      writeLoaderSettings(link, hd43, { backlight: 9, foreground: 0x123456 }),
    );
    expect(await onSim(file, hd43, readLoaderSettings)).toMatchObject({
      backlight: 9,
      foreground: 0x123456,
      background: 0x0000ff,
    });
  });

  it('stay the device they were made as, until the flash file is deleted', async () => {
    const file = join(tempFolder(), 'sim.bin');
    await flash(file, noiseBytes(100));
    await expect(flash(file, noiseBytes(100), board(8192))).rejects.toThrow(/hd43-i2c.*generic/);
    rmSync(file);
    await flash(file, noiseBytes(100), board(8192));
    expect(statSync(file).size).toBe(8192);
  });

  it("grow with the board's flash size, and keep their contents", async () => {
    const file = join(tempFolder(), 'sim.bin');
    const image = noiseBytes(16_384);
    await flash(file, image.subarray(0, 8192), board(8192));
    expect((await flash(file, image, board(16_384))).writtenBytes).toBe(8192);
  });

  it('take a dump of the right size, and read it back up to its last used sector', async () => {
    const dump = Buffer.concat([noiseBytes(5000), Buffer.alloc(65_536 - 5000, 0xff)]);
    const file = join(tempFolder({ 'dump.bin': dump }), 'dump.bin');
    const warnings = [];
    const copy = await onSim(file, board(65_536), (link) =>
      readImage(link, { onWarning: (w) => warnings.push(w) }),
    );
    expect(dump.subarray(0, 8192).equals(copy)).toBe(true);
    expect(warnings).toEqual([expect.stringContaining('does not know the length')]);
  });

  it.each([
    ['a text', 'int main(void) {}\n'],
    ['an Icon.bin', noiseBytes(8192)],
  ])('never replace %s', (_, contents) => {
    const file = join(tempFolder({ mine: contents }), 'mine');
    expect(() => openVirtualLink(file, { device: hd43 })).toThrow(/not the flash of a virtual module/);
    expect(readFileSync(file).equals(Buffer.from(contents))).toBe(true);
    expect(existsSync(`${file}.json`)).toBe(false);
  });

  it.each([
    ['{ "name": "mine" }', /not the settings file/],
    ['{', /not the settings file/],
    ['null', /not the settings file/],
    ['{ "lcdtoolVirtualModule": 2 }', /newer lcdtool/],
  ])('never replace %s beside the flash file', (json, message) => {
    const file = join(tempFolder({ 'package.json': json }), 'package');
    expect(() => openVirtualLink(file, { device: hd43 })).toThrow(message);
    expect(readFileSync(`${file}.json`, 'utf8')).toBe(json);
    expect(existsSync(file)).toBe(false);
  });

  it('refuse a folder', () => {
    expect(() => openVirtualLink(tempFolder(), { device: hd43 })).toThrow(/not a plain file/);
  });

  it('name the file that cannot be written half way', async () => {
    const file = join(tempFolder(), 'sim.bin');
    await onSim(file, hd43, async (link) => {
      rmSync(`${file}.json`);
      mkdirSync(`${file}.json`);
      await expect(writeLoaderSettings(link, hd43, { backlight: 1 })).rejects.toThrow(
        /cannot write .*sim\.bin\.json/,
      );
    });
  });
});
