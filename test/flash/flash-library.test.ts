import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { progressLine } from '../../src/cli/progress-line.js';
import { generic } from '../../src/devices/generic/facts.js';
import { flash } from '../../src/flash/flash.js';
import { readSettings, writeSettings } from '../../src/flash/settings.js';
import { tempFolder } from '../support/folder.js';

/** No such port: an error about anything else came before the attempt to open it. */
const port = './no-such-port';

describe('before a port is opened', () => {
  const profile = { version: 1, download: { blockBytes: 128, block: { send: ['data'] } } };

  it.each(['lcdtool', 'xmodem', 'xmodem-1k', 'YMODEM', 'profile'])(
    '%s refuses an empty or oversized image',
    async (name) => {
      const protocol = name === 'profile' ? join(tempFolder({ 'p.json': profile }), 'p.json') : name;
      const send = (bytes: number) => flash({ port, protocol, image: new Uint8Array(bytes) });
      await expect(send(0)).rejects.toThrow('is empty');
      await expect(send(12_288 * 512 + 1)).rejects.toThrow('1 byte more than the 6 MiB');
      await expect(send(12_288 * 512)).rejects.toThrow('cannot open');
    },
  );

  it("counts XMODEM's padding", async () => {
    const device = { ...generic, storage: { kind: 'bytes' as const, alignBytes: 4, capacityBytes: 1000 } };
    await expect(flash({ port, device, protocol: 'xmodem', image: new Uint8Array(1000) })).rejects.toThrow(
      '24 bytes more',
    );
  });

  it.each(['hd32-12864', 'hd28-12864', 'e-display', 'hgc2401281', 'm043s65-e'])(
    '%s is refused a download',
    (device) => expect(flash({ port, device, image: new Uint8Array(1) })).rejects.toThrow('no picture flash'),
  );

  it.each([
    [{ backlight: 10 }, 'from 0 to 9'],
    [{ backlight: 1.5 }, 'whole number'],
    [{ foreground: 0x1000000 }, 'whole number'],
    [{ backlite: 1 }, 'no setting backlite'],
    [{ backlight: undefined }, 'no settings'],
  ])('the settings %j are refused', (settings, message) =>
    expect(writeSettings({ port, settings })).rejects.toThrow(message),
  );
});

it('takes colours as 0xRRGGBB, also those that would fit in RGB565', async () => {
  const sim = { port: 'sim', cwd: tempFolder() };
  await writeSettings({ ...sim, settings: { background: 0x00ff00 } });
  expect(await readSettings(sim)).toMatchObject({ background: 0x00ff00, foreground: 0xffffff });
});

it('shows bytes, the recent rate and the time left', () => {
  const line = progressLine('COM3');
  const at = (seconds: number, doneBytes: number) =>
    line({ phase: 'writing', doneBytes, totalBytes: 6 * 2 ** 20 }, seconds * 1000);
  expect(at(0, 0)).toBe('Writing   0%  0.00 of 6.00 MiB');
  // 6,265,856 bytes are left, at 25,600 a second: 244.8 seconds.
  expect(at(1, 25_600)).toBe('Writing   0%  0.02 of 6.00 MiB  25 KiB/s  4 min 05 s left');
  at(2, 3 * 2 ** 20);
  expect(at(12, 3 * 2 ** 20 + 1_024_000)).toBe('Writing  66%  3.98 of 6.00 MiB  100 KiB/s  21 s left');
});
