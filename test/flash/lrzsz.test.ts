import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEFAULT_DEVICE } from '../../src/devices/list.js';
import type { Download } from '../../src/flash/download.js';
import { xmodem, xmodem1k, ymodem } from '../../src/flash/xmodem/send.js';
import { openLink } from '../../src/link/open.js';
import { noiseBytes } from '../link/bytes.js';
import { tempFolder } from '../support/folder.js';
import { lacks } from '../support/needs.js';
import { ptyPair } from '../support/pty.js';

/** Sends through a real serial link to one of lrzsz's receivers, and returns the file that it wrote. */
async function send(download: Download, command: string, image: Uint8Array) {
  const { host, module } = await ptyPair();
  const folder = tempFolder();
  const link = await openLink(host, { baud: 256_000 });
  onTestFinished(link.close);
  // On a terminal lrzsz flushes its input after each answer, which a sender with no wire delay would race.
  const receiver = spawn('socat', [`${module},raw,echo=0`, `EXEC:${command}`], { cwd: folder });
  onTestFinished(() => void receiver.kill());
  const ended = once(receiver, 'close');
  const warnings: string[] = [];
  const job = {
    image,
    fileName: 'Icon.bin',
    device: DEFAULT_DEVICE,
    onWarning: (text) => warnings.push(text),
  };
  expect(await download(link, job)).toEqual({ writtenBytes: image.length, checked: 'blocks' });
  expect(warnings).toEqual([]);
  receiver.kill();
  await ended;
  return readFileSync(join(folder, 'Icon.bin'));
}

describe.skipIf(lacks('socat', 'rx', 'rb'))('lrzsz', () => {
  it.each([
    ['XMODEM with a sum', xmodem, 'rx Icon.bin', 300 * 128 + 5],
    ['XMODEM with a CRC', xmodem, 'rx -c Icon.bin', 300 * 128 + 5],
    ['XMODEM-1K', xmodem1k, 'rx -c Icon.bin', 300 * 1024 + 133],
  ])('receives %s past block 256, padded to 128 bytes', async (_, download, command, length) => {
    const image = noiseBytes(length);
    const expected = Buffer.concat([image, Buffer.alloc(123, 0x1a)]);
    expect((await send(download, command, image)).equals(expected)).toBe(true);
  });

  it('receives YMODEM past block 256, at its exact size', async () => {
    const image = noiseBytes(300 * 1024 + 133);
    expect((await send(ymodem, 'rb', image)).equals(image)).toBe(true);
  });
});
