import { describe, expect, it } from 'vitest';
import { bmp, noise, png } from '../support/pictures.js';
import { BLUE, project, RED } from './project.js';

const screens = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`assets/s${n}.bmp`, bmp(480, 272, [n, 0, 0])]));

describe('pack with no manifest and no flags', () => {
  it("writes BmpConverter's records and header", async () => {
    const colors = [
      [128, 128, 128],
      [0, 28, 54],
      [200, 100, 50],
    ];
    const p = project({
      'assets/a.bmp': bmp(460, 240, (x) => colors[x % 3]),
      'assets/icons/wifi-on.png': await png(140, 48, [255, 0, 0]),
    });
    const { code, stdout, stderr } = await p.run('pack', 'assets/');
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    const image = p.read('build/lcd/Icon.bin');
    const second = 1 + Math.ceil((460 * 240 * 2) / 512);
    expect(image.toString('hex', 0, 512)).toBe('f0cc0001'.padEnd(1024, '0'));
    expect(image.toString('hex', 512, 518)).toBe('841000e6cb26');
    expect(image.toString('hex', second * 512, second * 512 + 4)).toBe('308c0000');
    expect(image.toString('hex', 512 + 460 * 240 * 2, second * 512)).toMatch(/^f+$/);
    expect(p.text('build/lcd/Icon.h')).toContain('#define A  0x0\r\n#define ICONS_WIFI_ON  0x1b1\r\n');
    expect(stdout).toMatch(
      /ICONS_WIFI_ON +140x48 +0x1b1 +13,440\n\n2 pictures for hd43-i2c: 230.5 KiB of 6 MiB used \(3.8%\)/,
    );
  });

  it('prints the same for scripts', async () => {
    const { stdout } = await project({ 'assets/a.bmp': RED }).run('pack', '--json');
    expect(JSON.parse(stdout)).toEqual({
      device: 'hd43-i2c',
      unit: 'bytes',
      used: 1024,
      reserved: 0,
      capacity: 6_291_456,
      files: ['build/lcd/Icon.bin', 'build/lcd/Icon.h'],
      changed: ['build/lcd/Icon.bin', 'build/lcd/Icon.h'],
      warnings: [],
      pictures: [
        { name: 'A', source: 'assets/a.bmp', width: 2, height: 2, format: 'rgb565', address: 0, bytes: 8 },
      ],
    });
  });

  it('fits 24 screens, and says by how much a 25th is too many', async () => {
    const p = project(screens(24));
    expect((await p.pack()).pictures.map((each) => each.address)).toEqual(
      [...Array(24).keys()].map((n) => n * 511),
    );
    const before = p.snapshot('build');
    p.write({ 'assets/s24.bmp': bmp(480, 272, [0, 0, 0]) });
    const { code, stderr } = await p.run('pack');
    expect(code).toBe(1);
    expect(stderr).toMatch(/over by 487 sectors \(243.5 KiB\).*The largest:\n +S0: 511 sectors/s);
    expect(p.snapshot('build')).toEqual(before);
  });
});

it.each([
  ['hd43-i2c', ['Icon.bin', 'Icon.h'], [0, 2]],
  ['hd32-12864', ['Icon.c', 'Icon.h'], [null, null]],
  ['hd28-12864', ['Icon.c', 'Icon.h'], [null, null]],
  ['e-display', ['Icon.c', 'Icon.h'], [null, null]],
  ['hgc2401281', ['Icon.c', 'Icon.h'], [null, null]],
  ['m043s65-e', ['000_PIC2.bmp', '001_PIC10.bmp', 'Icon.h'], [0, 1]],
  ['generic', ['Icon.bin', 'Icon.h'], [0, 4]],
])('packs for %s', async (device, outputs, addresses) => {
  const p = project({ 'assets/pic10.bmp': RED, 'assets/pic2.bmp': bmp(1, 1, [0, 0, 0]) });
  expect(Object.values(await p.addresses({ device }))).toEqual(addresses);
  expect(p.outputs()).toEqual(outputs);
});

describe('options', () => {
  const pixelsOf = async (manifest, options) => {
    const p = project({
      'lcdtool.json': { device: 'generic', ...manifest },
      'assets/a.bmp': bmp(2, 1, [255, 0, 0]),
      'assets/Icons/b.bmp': bmp(2, 1, [255, 0, 0]),
    });
    const { warnings } = await p.pack({ options });
    expect(warnings).toEqual([]);
    return p
      .read('build/lcd/Icon.bin')
      .toString('hex')
      .match(/.{4}/g)
      .filter((_, at) => at % 2 === 0)
      .join(' ');
  };

  it('go from defaults, through entries in order, to flags', async () => {
    const defaults = { format: 'bgr565' };
    expect(await pixelsOf({ defaults })).toBe('001f 001f');
    const pictures = { '**/*.bmp': { byteOrder: 'little' }, 'assets/a.bmp': { byteOrder: 'big' } };
    expect(await pixelsOf({ defaults, pictures })).toBe('001f 1f00');
    expect(await pixelsOf({ defaults, pictures }, { format: 'rgb565', byteOrder: 'little' })).toBe(
      '00f8 00f8',
    );
  });

  it.each(['assets/Icons', 'assets/icons/', './assets/icons/B.BMP', 'assets\\icons\\*', '**/{b,c}.*'])(
    'reach a picture through the key %s',
    async (key) => expect(await pixelsOf({ pictures: { [key]: { invert: true } } })).toBe('f800 07ff'),
  );

  it('warn of an entry that matches nothing, and of a picture larger than the screen', async () => {
    const p = project({
      'lcdtool.json': { pictures: { 'big.bmp': {} } },
      'assets/big.bmp': bmp(481, 1, [0, 0, 0]),
    });
    expect((await p.pack()).warnings).toEqual([
      expect.stringMatching(/^lcdtool.json:3:5: .*matches no picture. Did you mean "assets\/big.bmp"/),
      expect.stringMatching(/^assets\/big.bmp: .*--resize 480x272/),
    ]);
  });

  it('warn of a name that some chips use, until the manifest confirms it', async () => {
    const p = project({ 'assets/p1.bmp': RED });
    expect((await p.pack()).warnings).toEqual([expect.stringMatching(/8051 chips also use the name P1/)]);
    p.write({ 'lcdtool.json': { pictures: { 'assets/p1.bmp': { name: 'P1' } } } });
    expect((await p.pack()).warnings).toEqual([]);
  });

  it('start Icon.hex at --hex-base', async () => {
    const p = project({ 'lcdtool.json': { hexBase: '0x10000' }, 'assets/a.bmp': RED });
    await p.run('pack', '--emit', 'hex');
    expect(p.text('build/lcd/Icon.hex')).toMatch(/^:020000040001F9/);
    await p.run('pack', '--emit', 'hex', '--hex-base', '0x90000000');
    expect(p.text('build/lcd/Icon.hex')).toMatch(/^:0200000490006A/);
  });

  it("refuse a format that would spoil a module's image", async () => {
    await expect(project({ 'assets/a.bmp': RED }).pack({ options: { format: 'mono' } })).rejects.toThrow(
      /hd43-i2c takes rgb565/,
    );
  });

  it('take a preset to mean a board of your own, with arrays', async () => {
    const p = project({ 'assets/a.bmp': RED });
    expect((await p.pack({ options: { preset: 'ssd1306' } })).device).toBe('generic');
    expect(p.outputs()).toContain('Icon.c');
  });
});

describe('bad input', () => {
  it('is all reported in one run, with nothing written', async () => {
    const p = project({
      'assets/cut.png': (await png(40, 40, noise(1))).subarray(0, 900),
      'assets/empty.bmp': '',
      'assets/my icon.bmp': RED,
      'assets/my-icon.png': BLUE,
    });
    const before = p.snapshot();
    const { code, stdout, stderr } = await p.run('pack');
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr.match(/^error: .*/gm)).toEqual([
      expect.stringContaining('assets/cut.png: '),
      expect.stringContaining('assets/empty.bmp: '),
      'error: assets/my icon.bmp and assets/my-icon.png would both be named MY_ICON',
    ]);
    expect(p.snapshot()).toEqual(before);
  });

  it.each([
    [['pack', 'nowhere'], 1, /cannot find nowhere/],
    [['pack'], 1, /no pictures in assets/],
    [['pack', '--emit', 'bin,exe'], 2, /--emit: expected one of/],
    [['pack', '--device', 'hd43'], 2, /hd43-i2c/],
    [['pack', '--check', '--watch'], 2, /cannot be used with/],
  ])('%j exits with %i', async (args, code, message) => {
    expect(await project().run(...args)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  });

  it('past 2 GiB of output is refused', async () => {
    const files = Object.fromEntries(Array.from({ length: 1100 }, (_, n) => [`assets/p${n}.bmp`, RED]));
    const options = { resize: { width: 1024, height: 1024 } };
    const converted = [];
    const packing = project(files).pack({
      device: 'generic',
      options,
      onProgress: ({ done }) => converted.push(done),
    });
    await expect(packing).rejects.toThrow(/more than 2 GiB/);
    expect(converted.length).toBeLessThan(10);
  });
});
