// Times `lcdtool learn` on recordings of a 6 MiB download, from start to exit. Run `npm run build` first.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { crc32 } from 'node:zlib';

const launcher = fileURLToPath(new URL('../bin/lcdtool.js', import.meta.url));
const IMAGE_BYTES = 6 * 2 ** 20 - 512;
const BAUD = 256_000;
/** What an FTDI adapter puts in one USB packet. */
const BURST_BYTES = 62;

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const word = (value) => [value >>> 24, value >>> 16, value >>> 8, value];
const sum = (data) => data.reduce((total, byte) => total + byte, 0);
const sealed = (...parts) => bytes([0xa5], ...parts, word(crc32(bytes(...parts))), [0x0d]);

function* blocksOf(image, size) {
  for (let at = 0; at < image.length; at += size) yield [at, image.subarray(at, at + size)];
}

function* erasing(image, reply) {
  yield [sealed([1], word(image.length)), reply];
  for (const [at, data] of blocksOf(image, 1024)) {
    if (at % 4096 === 0) yield [sealed([2], word(at)), reply];
    yield [sealed([3], word(at), word(data.length), data), reply];
  }
  yield [sealed([4], word(crc32(image))), reply];
}

const PROTOCOLS = {
  *'128-byte blocks, counter, sum'(image) {
    for (const [at, data] of blocksOf(image, 128))
      yield [bytes([1, at / 128, ~(at / 128)], data, [sum(data)]), [6]];
    yield [bytes([4]), [6]];
  },
  '1 KiB blocks, erases, CRC-32': (image) => erasing(image, [6]),
  'the same with no replies': (image) => erasing(image),
  *'bare 256-byte blocks, pauses'(image) {
    for (const [, data] of blocksOf(image, 256)) yield [data];
  },
};

function traceOf(exchanges) {
  const lines = [`# baud ${BAUD}`];
  let seconds = 0;
  const add = (direction, burst) => {
    seconds += (burst.length * 10) / BAUD;
    lines.push(`${seconds.toFixed(4)} ${direction} ${burst.toString('hex').replace(/..(?!$)/g, '$& ')}`);
  };
  for (const [frame, reply] of exchanges) {
    for (const [, burst] of blocksOf(frame, BURST_BYTES)) add('>', burst);
    if (reply) add('<', Buffer.from(reply));
    else seconds += 0.01;
  }
  return `${lines.join('\n')}\n`;
}

const folder = mkdtempSync(join(tmpdir(), 'lcdtool-bench-'));
try {
  const image = randomBytes(IMAGE_BYTES);
  writeFileSync(join(folder, 'a.bin'), image);
  for (const [name, protocol] of Object.entries(PROTOCOLS)) {
    writeFileSync(join(folder, 'a.trace'), traceOf(protocol(image)));
    const args = [launcher, 'learn', 'a.trace', '--image', 'a.bin', '-o', 'p.json', '--force'];
    const startMs = performance.now();
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${name}: ${stderr}`);
    console.log(`${name.padEnd(32)} ${((performance.now() - startMs) / 1000).toFixed(1)} s`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
