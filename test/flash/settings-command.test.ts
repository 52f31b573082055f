import { describe, expect, it } from 'vitest';
import { formatBytes } from '../../src/units.js';
import { readCount } from '../link/bytes.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/folder.js';
import { lacks } from '../support/needs.js';
import { silentPort, simulated } from './serial-bench.js';

it("writes the manifest's settings under the flags', and reads them in a later run", async () => {
  const folder = tempFolder({ 'lcdtool.json': { settings: { backlight: 2, rs485Address: 17 } } });
  const flags = ['--backlight', '9', '--background', '#123456', '--module-baud', '19200'];
  expect((await runCli(['settings', '--port', 'sim', ...flags], folder)).stdout).toMatch(
    /virtual module.*read back/,
  );
  expect(
    JSON.parse((await runCli(['settings', '--port', 'sim', '--read', '--json'], folder)).stdout).settings,
  ).toEqual({
    backlight: 9,
    foreground: '#ffffff',
    background: '#123456',
    rs485Address: 17,
    moduleBaud: 19_200,
  });
});

it.each([
  ['', 2, /no settings to write/],
  ['--backlight 10', 2, /--backlight: .*from 0 to 9/],
  ['--rs485-address 256', 2, /from 0 to 255/],
  ['--contrast 3', 2, /no contrast setting/],
  ['--foreground white --background #fffffe', 2, /must differ/],
  ['--read --backlight 1', 2, /cannot be used with/],
  ['--backlight 1 --protocol xmodem', 2, /xmodem cannot write settings/],
  ['--device m043s65-e --module-baud 9600 --tft-id 1', 2, /--tft-id and --paral/],
  ['--device hgc2401281 --read', 1, /no command that reads/],
  ['--device e-display --foreground red', 1, /no serial port/],
])('refuses "%s" before it opens the port', async (args, code, message) => {
  const result = await runCli(
    ['settings', '--port', './no-such-port', ...args.split(' ').filter(Boolean)],
    tempFolder(),
  );
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

it("prints the manual's commands in a dry run, and names a setting that has none", async () => {
  const result = await runCli(
    ['settings', '--dry-run', '--backlight', '7', '--rs485-address', '3'],
    tempFolder(),
  );
  expect(result).toMatchObject({
    code: 0,
    stdout: '83 07\n',
    stderr: expect.stringContaining('sets rs485Address'),
  });
});

it('blames the manifest for its own mistake, by line', async () => {
  const folder = tempFolder({ 'lcdtool.json': { settings: { backlight: 10 } } });
  expect(await runCli(['settings', '--port', 'sim'], folder)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('lcdtool.json:3:'),
  });
});

describe.skipIf(lacks('socat'))('on a serial port', () => {
  const NEW_RATE = ['--device', 'm043s65-e', '--module-baud', '9600', '--tft-id', '1', '--paral', '2'];

  it("sends the manual's baud command, and does not claim an answer that never came", async () => {
    const { port, far } = await silentPort();
    const { stdout, stderr } = await runCli(['settings', '--port', port, ...NEW_RATE], tempFolder());
    expect(formatBytes(await readCount(far, 13))).toMatch(/^aa e0 55 aa 5a a5 01 03 02 cc 33 c3 3c/);
    expect(stdout).toContain('Nothing came back');
    expect(stderr).toContain('did not answer at 9600 baud');
  });

  it('follows a simulated module to its new rate', async () => {
    const folder = tempFolder();
    const { port } = await simulated(['--device', 'm043s65-e'], folder);
    const { stdout } = await runCli(['settings', '--port', port, '--json', ...NEW_RATE], folder);
    expect(JSON.parse(stdout).checked).toBe('answer');
  });

  it("uses the manifest's profile, from any folder", async () => {
    const { port, far } = await silentPort();
    const folder = tempFolder({
      'lcdtool.json': { flash: { port, protocol: 'tools/stock.json' }, settings: { backlight: 7 } },
      'tools/stock.json': {
        version: 1,
        settings: { steps: { send: ['a5', { value: 'backlight', bytes: 1 }] } },
      },
    });
    expect(await runCli(['settings', '--quiet'], `${folder}/tools`)).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    expect(formatBytes(await readCount(far, 2))).toBe('a5 07');
  });
});
