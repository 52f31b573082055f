import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEVICES } from '../../src/devices/list.js';
import { driverFiles } from '../../src/emit/driver.js';
import { writeDriver } from '../../src/project/driver-folder.js';
import { COMPILERS, silently } from '../emit/compilers.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/folder.js';
import { lacks } from '../support/needs.js';

const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

describe.each(Object.entries(COMPILERS))('%s', (_name, compiler) => {
  it.skipIf(lacks(compiler[0]))('compiles every driver by itself, without a warning', async () => {
    const folder = tempFolder();
    for (const device of new Map(DEVICES.map((each) => [each.driver, each])).values()) {
      writeDriver(folder, driverFiles(device), false);
      await silently(folder, compiler, '-c', device.driver ? 'lcd_driver.c' : 'lcd_core.c');
      if (read(folder, 'lcd_driver.h').includes('LCD_PARALLEL'))
        await silently(folder, compiler, '-DLCD_PARALLEL=1', '-c', 'lcd_driver.c');
    }
  });
});

describe('a folder that has a driver', () => {
  const version = (number) => ['a.h', 'b.c'].map((name) => ({ name, text: `${name} ${number}\n` }));
  const states = (folder, number, force = false) =>
    writeDriver(folder, version(number), force).map(({ state }) => state);

  it('is brought up to date, also after git has changed its line ends', () => {
    const folder = tempFolder();
    states(folder, 1);
    writeFileSync(join(folder, 'a.h'), read(folder, 'a.h').replaceAll('\n', '\r\n'));
    expect([states(folder, 1), states(folder, 2)]).toEqual([
      ['unchanged', 'unchanged'],
      ['written', 'written'],
    ]);
    expect(read(folder, 'a.h')).toContain('a.h 2');
  });

  it('keeps an edit, and mixes no versions, unless forced', () => {
    const folder = tempFolder();
    states(folder, 1);
    appendFileSync(join(folder, 'b.c'), 'mine\n');
    expect(states(folder, 1)).toEqual(['unchanged', 'kept']);
    expect(() => states(folder, 2)).toThrow(/your changes in .*b\.c$/);
    expect(read(folder, 'a.h') + read(folder, 'b.c')).toMatch(/a\.h 1.*mine/s);
    expect(states(folder, 2, true)).toEqual(['written', 'written']);
    expect(read(folder, 'b.c')).not.toContain('mine');
  });
});

describe('lcdtool driver', () => {
  it("writes the manifest's module's, with its screen size", async () => {
    const folder = tempFolder({ 'lcdtool.json': { device: 'hd28-12864' } });
    const { stdout } = await runCli(['driver', '--out', 'lcd', '--json'], folder);
    expect(JSON.parse(stdout).files).toContainEqual({ file: join('lcd', 'lcd_driver.c'), state: 'written' });
    expect(read(folder, 'lcd/lcd_driver.h')).toMatch(/LCD_SCREEN_WIDTH +320\n/);
  });

  it("leaves a file of the user's alone", async () => {
    const folder = tempFolder({ 'lcd_driver.h': 'mine' });
    expect(await runCli(['driver', '--out', '.'], folder)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--force'),
    });
    expect([readdirSync(folder), read(folder, 'lcd_driver.h')]).toEqual([['lcd_driver.h'], 'mine']);
  });

  it.skipIf(lacks('gcc'))(
    'writes a loader that compiles by itself, for the device that is named',
    async () => {
      const folder = tempFolder();
      await runCli(['driver', '--loader', '--device', 'hd43-i2c', '--out', '.'], folder);
      expect(read(folder, 'lcd_loader_config.h')).toMatch(/LCD_LOADER_DEVICE +"hd43-i2c"/);
      await silently(folder, [
        'gcc',
        '-std=c99',
        '-Wall',
        '-c',
        ...readdirSync(folder).filter((name) => name.endsWith('.c')),
      ]);
    },
  );
});
