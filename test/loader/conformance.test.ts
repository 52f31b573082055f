import { describe, expect, it } from 'vitest';
import { generic } from '../../src/devices/generic/facts.js';
import { hd43 } from '../../src/devices/hd43-i2c/facts.js';
import { lcdtoolDownload } from '../../src/flash/lcdtool/download.js';
import { encodeFrame, FrameReader } from '../../src/flash/lcdtool/frames.js';
import { decodeFacts, words } from '../../src/flash/lcdtool/messages.js';
import { readImage } from '../../src/flash/lcdtool/read-back.js';
import { readLoaderSettings, writeLoaderSettings } from '../../src/flash/lcdtool/settings.js';
import { verifyImage } from '../../src/flash/lcdtool/verify.js';
import { lacks } from '../support/needs.js';
import { mixedBytes, noiseBytes } from './images.js';
import { TARGETS } from './targets.js';

// Written out from docs/protocol.md, so that a change to the source's numbers fails here.
const [HELLO, OPEN, STATUS, HASH, READ] = [0x01, 0x02, 0x03, 0x04, 0x05];
const [BEGIN, ERASE, WRITE, WRITE_LZ4, FINISH, SETTINGS] = [0x10, 0x11, 0x12, 0x13, 0x14, 0x15];
const [DONE, WORKING, OUT_OF_ORDER, NOT_OPEN, UNKNOWN, REFUSED] = [0, 1, 2, 3, 4, 5];

/** Talks to a loader a frame at a time, with none of the host's retries. */
async function byHand(link) {
  const reader = new FrameReader(0x10000);
  const send = async (type, number, ...parts) => {
    await link.write(
      encodeFrame({ type, number, body: Buffer.concat(parts.map((part) => Buffer.from(part))) }),
    );
    for (;;) {
      const reply = reader.push(await link.read(1000)).find(({ body }) => body[0] !== WORKING);
      if (!reply) continue;
      expect([reply.type, reply.number]).toEqual([type | 0x80, number]);
      return { result: reply.body[0], data: reply.body.subarray(1) };
    }
  };
  let next = 0xfffd;
  const ask = async (type, ...parts) => {
    const reply = await send(type, next, ...parts);
    if (reply.result === DONE) next = (next + 1) & 0xffff;
    return reply;
  };
  const must = async (type, ...parts) => {
    const { result, data } = await ask(type, ...parts);
    expect(result, `command ${type}`).toBe(DONE);
    return data;
  };
  const hello = (await send(HELLO, 7, 'lcdtool\x01')).data;
  return { send, ask, must, hello, facts: decodeFacts(hello) };
}

const flash = (link, image, more = {}) =>
  lcdtoolDownload(link, { image, device: generic, fileName: 'Icon.bin', ...more });

for (const { name, needs, start } of TARGETS) {
  describe.skipIf(lacks(...needs))(name, () => {
    it('answers intact requests only, in the order of their numbers, and makes a change once', async () => {
      const link = await start();
      const { send, hello, facts } = await byHand(link);
      expect([hello[0], facts.deviceId]).toEqual([1, 'generic']);
      expect((await send(HELLO, 8, 'lcdtool\x09 and more, from a later host')).data).toEqual(hello);
      expect((await send(STATUS, 0)).result).toBe(NOT_OPEN);

      const damaged = encodeFrame({ type: HELLO, number: 1, body: Buffer.from('lcdtool\x01') });
      damaged[6] ^= 0x10;
      const echo = encodeFrame({ type: HELLO | 0x80, number: 2, body: Buffer.of(0) });
      const overlong = encodeFrame({ type: HELLO, number: 3, body: Buffer.alloc(facts.bufferBytes + 9, 1) });
      await link.write(Buffer.concat([damaged, echo, overlong, Buffer.from('half a fra')]));
      expect((await send(OPEN, 0xfffe)).result).toBe(DONE);

      const [first, second] = [Buffer.alloc(20), Buffer.alloc(20)];
      first.set([1, 7]);
      second.set([1, 8]);
      expect((await send(SETTINGS, 0, second)).result).toBe(OUT_OF_ORDER);
      expect((await send(0x7f, 0xffff)).result).toBe(UNKNOWN);
      expect((await send(SETTINGS, 0xffff, first)).result).toBe(DONE);
      expect((await send(SETTINGS, 0, second)).result).toBe(DONE);
      expect((await send(SETTINGS, 0xffff, first)).result).toBe(DONE);
      for (let again = 0; again < 2; again++) {
        expect((await send(STATUS, 1)).data).toEqual(Buffer.concat([Buffer.alloc(5), second]));
      }
    });

    it('is NOR flash, hashes as MurmurHash3 is published, and refuses what is outside the rules', async () => {
      const { ask, must, facts } = await byHand(await start());
      const { pageBytes: page, sectorBytes: sector, capacityBytes: capacity, bufferBytes } = facts;
      const refused = async (type, ...parts) =>
        expect((await ask(type, ...parts)).result, `${type}: ${parts[0].toString('hex')}`).toBe(REFUSED);
      const last = capacity - sector;
      await must(OPEN);
      await refused(ERASE, words(0, sector));
      await refused(BEGIN, words(capacity + 1));
      await must(BEGIN, words(capacity));
      expect((await must(STATUS)).subarray(0, 5)).toEqual(Buffer.concat([Buffer.of(1), words(capacity)]));

      await must(ERASE, words(last, sector));
      const text = Buffer.alloc(page, 'The quick brown fox jumps over the lazy dog');
      await must(WRITE, words(last, page), text);
      expect(await must(HASH, words(last, 43, 4096, 0x9747b28c))).toEqual(words(0x2fa826cd));
      expect(await must(HASH, words(last + page, 8, 4, 0))).toEqual(words(0x76293b50, 0x76293b50));
      await must(WRITE, words(last, page), Buffer.alloc(page, 0x0f));
      expect(await must(READ, words(last, 3))).toEqual(Buffer.of(0x04, 0x08, 0x05));
      await must(ERASE, words(last, sector));
      expect(await must(READ, words(last, bufferBytes))).toEqual(Buffer.alloc(bufferBytes, 0xff));

      await refused(ERASE, words(capacity, sector));
      await refused(ERASE, words(last, 2 * sector));
      await refused(ERASE, words(2 ** 32 - sector, 2 * sector));
      await refused(ERASE, words(sector, 2 ** 32 - sector));
      await refused(ERASE, words(page, sector));
      await refused(ERASE, words(0));
      await refused(WRITE, words(capacity, page), text);
      await refused(WRITE, words(1, page), text);
      await refused(WRITE, words(0, 2 * page), text);
      await refused(WRITE, words(0, 0x10000 + page), text);
      await refused(READ, words(capacity - 1, 2));
      await refused(READ, words(0, bufferBytes + 1));
      await refused(HASH, words(0, 8, 0, 0));
      await refused(HASH, words(0, bufferBytes, 1, 0));
      await refused(SETTINGS, words(1));
      // A match from before the flash, at distance 0, past the length; too little; cut off twice.
      for (const block of ['1041020000', '1041000000', '1f410100ffff0000', '1041', 'f0ff', '104101']) {
        await refused(WRITE_LZ4, words(0, page), Buffer.from(block, 'hex'));
      }
      await must(FINISH, words(5));
      await refused(ERASE, words(0, sector));
    });

    it('takes an image, then only what differs, and gives it back at its length', async () => {
      const link = await start();
      const image = mixedBytes(70_001);
      expect((await flash(link, image)).checked).toBe('flash');
      expect((await flash(link, image)).writtenBytes).toBe(0);
      await verifyImage(link, { image });

      image[0x9123] ^= 1;
      await expect(verifyImage(link, { image })).rejects.toThrow('address 0x009123');
      expect((await flash(link, image)).writtenBytes).toBe(4096);
      await expect(flash(link, noiseBytes(300_000))).rejects.toThrow(
        /too large.*Nothing in the module was changed/,
      );
      await expect(flash(link, noiseBytes(9), { device: hd43 })).rejects.toThrow(
        /generic.*hd43-i2c.*Nothing/,
      );
      expect(image.equals(await readImage(link))).toBe(true);

      const shorter = image.subarray(0, 5001);
      expect((await flash(link, shorter)).writtenBytes).toBe(0);
      expect(shorter.equals(await readImage(link))).toBe(true);
      expect((await flash(link, shorter, { full: true })).writtenBytes).toBe(5001);
    });

    it('keeps its settings through an interrupted download that fills the flash, and resumes it', async () => {
      const link = await start();
      const { capacityBytes } = (await byHand(link)).facts;
      const settings = {
        backlight: 0,
        rs485Address: 255,
        contrast: 7,
        moduleBaud: 115_200,
        foreground: 0x123456,
      };
      await writeLoaderSettings(link, generic, settings);
      await writeLoaderSettings(link, generic, { background: 0xfedcba });

      const image = Buffer.alloc(capacityBytes, noiseBytes(1001));
      const stop = new AbortController();
      const onProgress = ({ phase, doneBytes }) => phase === 'writing' && doneBytes >= 20_480 && stop.abort();
      await expect(flash(link, image, { signal: stop.signal, onProgress })).rejects.toThrow(
        /interrupted.*incomplete/,
      );
      const { writtenBytes } = await flash(link, image);
      expect(writtenBytes).toBeGreaterThan(0);
      expect(writtenBytes).toBeLessThanOrEqual(capacityBytes - 20_480);
      expect(await readLoaderSettings(link)).toEqual({ ...settings, background: 0xfedcba });
    });
  });
}
