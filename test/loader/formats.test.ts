import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeFrame, FrameReader, wireBytes } from '../../src/flash/lcdtool/frames.js';
import { COMMAND, decodeFacts, HELLO_BODY } from '../../src/flash/lcdtool/messages.js';
import { murmur3 } from '../../src/flash/lcdtool/murmur3.js';
import { planDownload } from '../../src/flash/lcdtool/plan.js';
import { virtualFacts } from '../../src/flash/lcdtool/virtual/files.js';
import { VirtualLoader } from '../../src/flash/lcdtool/virtual/loader.js';
import { unpackBlock } from '../../src/flash/lcdtool/virtual/unpack-block.js';
import { lacks } from '../support/needs.js';
import { memoryModule } from './cable.js';
import { mixedBytes, noiseBytes } from './images.js';
import { lz4Frame, referenceBlock } from './lz4-tool.js';

describe('frames', () => {
  it("are byte for byte those of the protocol page's example", () => {
    const page = readFileSync(new URL('../../docs/protocol.md', import.meta.url), 'utf8');
    const [request, reply] = ['>', '<'].map((way) =>
      Buffer.from(
        page
          .match(new RegExp(`^${way} .*`, 'gm'))
          .join('')
          .replace(/[^\da-f]/g, ''),
        'hex',
      ),
    );
    expect(encodeFrame({ type: COMMAND.hello, number: 0x1234, body: HELLO_BODY })).toEqual(request);
    const facts = virtualFacts('hd43-i2c', 6 * 2 ** 20);
    const [{ wire }] = new VirtualLoader(memoryModule(Buffer.of(), facts)).receive(request);
    expect(wire).toEqual(reply);
    const data = new FrameReader(99).push(reply)[0].body.subarray(1);
    expect(decodeFacts(Buffer.concat([data, Buffer.from('fields of a later loader')]))).toEqual(facts);
  });

  it('come through after any rubbish, in any pieces, at every length around a full run', () => {
    const bodies = fc.oneof(
      fc.uint8Array({ maxLength: 600, size: 'max' }),
      fc.integer({ min: 240, max: 520 }).map((length) => Buffer.alloc(length, 1)),
    );
    fc.assert(
      fc.property(bodies, fc.uint8Array(), fc.nat(600), (body, rubbish, split) => {
        const frame = { type: 0x12, number: 0x101, body: Buffer.from(body) };
        const wire = encodeFrame(frame);
        expect(wire.length).toBeLessThanOrEqual(wireBytes(body.length));
        const reader = new FrameReader(body.length);
        expect(
          [rubbish, wire.subarray(0, split), wire.subarray(split)].flatMap((piece) => reader.push(piece)),
        ).toEqual([frame]);
      }),
      { numRuns: 600 },
    );
  });
});

it.each([
  ['', 1, 0x514e28b7],
  ['', 0xffffffff, 0x81f16f39],
  ['a', 0x9747b28c, 0x7fa09ea6],
  ['ab', 0x9747b28c, 0x74875592],
  ['abc', 0x9747b28c, 0xc84a62dd],
  ['abcd', 0x9747b28c, 0xf0478627],
  ['ππππππππ', 0x9747b28c, 0xd58063c1],
])('MurmurHash3 of %j with seed %i is the published value', (text, seed, hash) => {
  expect(murmur3(Buffer.from(text), seed)).toBe(hash);
});

describe('the plan', () => {
  const geometry = { pageBytes: 256, sectorBytes: 4096, frameBytes: 1024 };
  const outline = (image, changed) =>
    [...planDownload(image, changed, geometry)].map(({ kind, start, end }) => `${kind} ${start}-${end}`);

  it('erases whole sectors, writes whole pages, leaves out what is blank, and checks only the image', () => {
    const image = Buffer.concat([Buffer.alloc(4096), Buffer.alloc(4096, 0xff), noiseBytes(1100)]);
    expect(outline(image, [{ start: 0, end: image.length }])).toEqual([
      'erase 0-12288',
      'writeLz4 0-4096',
      'write 8192-9216',
      'writeLz4 9216-9472',
      'check 0-9292',
    ]);
    expect(outline(image, [])).toEqual([]);
  });

  it('joins neighbours, and cuts erases on the 64 KiB grid', () => {
    const changed = [0xe000, 0xf000, 0x10000, 0x12000].map((start) => ({ start, end: start + 0x1000 }));
    expect(outline(Buffer.alloc(0x20000), changed).filter((step) => step.startsWith('erase'))).toEqual([
      'erase 57344-65536',
      'erase 65536-69632',
      'erase 73728-77824',
    ]);
  });

  it('fits every write in a frame, and programs no page twice', () => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(32, 64, 256), fc.nat(900), (seed, pageBytes, spare) => {
        const image = mixedBytes(1 + (seed % 30_000), seed);
        const frameBytes = pageBytes + spare;
        let reached = 0;
        for (const step of planDownload(image, [{ start: 0, end: image.length }], {
          ...geometry,
          pageBytes,
          frameBytes,
        })) {
          if (!('data' in step)) continue;
          expect(step.data.length <= frameBytes && step.start >= reached && step.end % pageBytes === 0).toBe(
            true,
          );
          reached = step.end;
        }
      }),
    );
  });
});

describe.skipIf(lacks('lz4'))('the reference lz4', () => {
  it.each([64, 1024])(
    'unpacks our blocks of up to %i bytes, with their matches into earlier ones',
    (frameBytes) => {
      // No byte is 0xFF, so that the plan leaves nothing out.
      const image = mixedBytes(0x50000, frameBytes).map((byte) => byte % 255);
      const steps = planDownload(image, [{ start: 0, end: image.length }], {
        pageBytes: 64,
        sectorBytes: 4096,
        frameBytes,
      });
      const frame = lz4Frame([...steps].filter((step) => 'data' in step));
      expect(frame.length).toBeLessThan(image.length / 2);
      expect(execFileSync('lz4', ['-d', '-c'], { input: frame }).equals(image)).toBe(true);
    },
  );

  it('packs blocks that the virtual module unpacks', () => {
    const image = mixedBytes(60_000);
    expect(unpackBlock(referenceBlock(image), image.length, () => undefined).equals(image)).toBe(true);
  });
});
