import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { LcdError } from '../../src/errors.js';
import { openLink } from '../../src/link/open.js';
import { linkPair } from '../../src/link/pair.js';
import { listenTcp } from '../../src/link/tcp.js';
import { openTraced } from '../../src/link/traced.js';
import { tempFolder } from '../support/folder.js';
import { lacks } from '../support/needs.js';
import { ptyPair } from '../support/pty.js';
import { noiseBytes, readCount } from './bytes.js';

const baud = 256_000;

/** Each gives two joined ends, and a way to take the far one away. */
const KINDS = {
  async memory() {
    const [near, far] = linkPair({ baud });
    return { near, far, cut: far.close };
  },
  async traced() {
    const [inner, far] = linkPair({ baud });
    return {
      near: await openTraced(async () => inner, { trace: join(tempFolder(), 't') }),
      far,
      cut: far.close,
    };
  },
  async tcp() {
    const { link: far, port } = await listenTcp('listener', { host: '127.0.0.1', port: 0 }, baud);
    const near = await openLink(`tcp://127.0.0.1:${port}`, { baud });
    // Once a byte is through, the listener has its client.
    await near.write(Buffer.of(0));
    await readCount(far, 1);
    return { near, far, cut: far.close };
  },
  async serial() {
    const { host, module, unplug } = await ptyPair();
    return { near: await openLink(host, { baud }), far: await openLink(module, { baud }), cut: unplug };
  },
};

for (const [kind, make] of Object.entries(KINDS)) {
  describe.skipIf(kind === 'serial' && lacks('socat'))(`a ${kind} link`, () => {
    async function open() {
      const ends = await make();
      onTestFinished(async () => void (await Promise.all([ends.near.close(), ends.far.close()])));
      return ends;
    }

    it('carries every byte value both ways', async () => {
      const { near, far } = await open();
      const all = Buffer.from(Array.from({ length: 256 }, (_, value) => value));
      await near.write(all);
      expect(await readCount(far, 256)).toEqual(all);
      await far.write(all);
      expect(await readCount(near, 256)).toEqual(all);
    });

    it('keeps the order of writes that were not awaited, and does not mind their buffer being reused', async () => {
      const { near, far } = await open();
      const buffer = Buffer.alloc(3000);
      await Promise.all([1, 2, 3].map((value) => near.write(buffer.fill(value))));
      expect(await readCount(far, 9000)).toEqual(
        Buffer.concat([1, 2, 3].map((value) => Buffer.alloc(3000, value))),
      );
    });

    it('sends more than the system buffers while the other end answers', async () => {
      const { near, far } = await open();
      const data = noiseBytes(500_000);
      const sending = near.write(data);
      await far.write(Buffer.from('hello'));
      expect((await readCount(far, data.length)).equals(data)).toBe(true);
      await sending;
      expect(String(await readCount(near, 5))).toBe('hello');
    });

    it('reads nothing on a timeout, and loses nothing by it', async () => {
      const { near, far } = await open();
      expect(await near.read(0)).toHaveLength(0);
      expect(await near.read(20)).toHaveLength(0);
      const waiting = near.read(Number.POSITIVE_INFINITY);
      await far.clock.sleep(20);
      await far.write(Buffer.of(7));
      expect([...(await waiting)]).toEqual([7]);
    });

    it('changes its rate and goes on', async () => {
      const { near, far } = await open();
      expect(near.baud).toBe(baud);
      await near.setBaud(9600);
      expect(near.baud).toBe(9600);
      await near.write(Buffer.of(1));
      expect([...(await readCount(far, 1))]).toEqual([1]);
    });

    it('delivers what was written before it closes', async () => {
      const { near, far } = await open();
      const data = noiseBytes(100_000);
      await Promise.all([near.write(data), near.close()]);
      expect((await readCount(far, data.length)).equals(data)).toBe(true);
    });

    it('closes twice, ends a waiting read, and refuses to write after', async () => {
      const { near } = await open();
      const reading = expect(near.read(600_000)).rejects.toThrow(LcdError);
      await near.close();
      await near.close();
      await reading;
      await expect(near.write(Buffer.of(1))).rejects.toThrow(LcdError);
    });

    it('fails by name once the other end is gone, and still closes', async () => {
      const { near, cut } = await open();
      const reading = expect(near.read(600_000)).rejects.toThrow(near.name);
      await cut();
      await reading;
      await expect(near.write(Buffer.of(1))).rejects.toThrow(LcdError);
      await near.close();
    });
  });
}
