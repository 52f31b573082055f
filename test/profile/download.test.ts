import { describe, expect, it } from 'vitest';
import { hd43 } from '../../src/devices/hd43-i2c/facts.js';
import { profileDownload } from '../../src/flash/profile/download.js';
import { parseProfile } from '../../src/flash/profile/load.js';
import { flashTo } from './trial.js';
import { exchangesIn, hex, strictModule } from './wire.js';

const image = hex('10 20 30 40 50');
const simple = { blockBytes: 4, block: { send: ['02', 'data'], expect: '06' } };
const flash = (download: object, script: string, bytes = image, device?: typeof hd43) =>
  flashTo(JSON.stringify(download), bytes, exchangesIn(script), true, device);

describe('a hand-written profile', () => {
  it('sends the bytes worked out here', async () => {
    const address = { value: 'offset', plus: '0x8000', bytes: 3, order: 'little' };
    const download = {
      blockBytes: 2,
      padWith: '1a',
      start: [
        { waitFor: { text: '>' } },
        { send: [{ text: 'w ' }, { value: 'size', as: 'decimal', digits: 2 }], expect: { any: 1 } },
      ],
      erase: { everyBlocks: 2, steps: { send: ['e0', address], expect: ['06', { echo: 1, bytes: 1 }] } },
      block: {
        send: [
          'a5',
          { value: 'index', plus: 254, wrapTo: 1, complement: true, bytes: 1 },
          'data',
          { checksum: 'sum8', from: 1 },
        ],
        expect: [{ any: 1 }, { checksum: 'xor8-inverted', from: 0 }],
      },
      end: {
        send: [
          { value: 'sequence', bytes: 1 },
          { checksum: 'sum16', over: 'paddedFile', order: 'big' },
        ],
      },
    };
    const script = `< 0a 3e; 77 20 30 35 < 99; e0 00 80 00 < 06 00; a5 01 10 20 31 < 0f f0; a5 00 30 40 70 < 01 fe;
      e0 04 80 00 < 06 04; a5 fe 50 1a 68 < 00 ff; 06 01 0a`;
    expect(await flash(download, script)).toEqual({
      result: { writtenBytes: 5, checked: 'blocks' },
      warnings: [],
    });
  });

  it('stops at an unexpected reply, shows both, and does not send again', async () => {
    const { error } = await flash(simple, '02 10 20 30 40 < 06; 02 50 < 15 01');
    expect(error!.message).toBe('unexpected reply from module to block 2 of 2: expected 06, received 15 01');
    expect(error!.hint).toMatch(/stopped after 4 of 5 bytes/);
  });

  it('stops at silence', async () => {
    expect((await flash(simple, '02 10 20 30 40')).error!.message).toMatch(
      /^no answer from module to block 1 of 2 within 3 s/,
    );
  });

  it('stops when a module that should be silent speaks, and claims no check when it is', async () => {
    const silent = { blockBytes: 4, block: { send: 'data', pauseMs: 5 } };
    expect((await flash(silent, '10 20 30 40 < ee')).error!.message).toMatch(/expected nothing, received ee/);
    expect((await flash(silent, '10 20 30 40; 50')).result!.checked).toBe('nothing');
  });

  it('sends again only for the causes that it names, and only so often', async () => {
    const retrying = (retry: object) => ({
      ...simple,
      block: { ...simple.block, retry: { times: 1, ...retry } },
    });
    const [refused, ignored] = ['02 10 20 30 40 < 15;', '02 10 20 30 40;'];
    const rest = '02 10 20 30 40 < 06; 02 50 < 06';
    expect((await flash(retrying({ on: '15' }), refused + rest)).error).toBeUndefined();
    expect((await flash(retrying({ onSilence: true }), ignored + rest)).error).toBeUndefined();
    expect((await flash(retrying({ on: '15' }), ignored + rest)).error!.message).toMatch(/^no answer/);
    expect((await flash(retrying({ onSilence: true }), refused + rest)).error!.message).toMatch(
      /received 15/,
    );
    expect((await flash(retrying({ on: '15' }), refused + refused + rest)).error!.message).toMatch(
      /sent 2 times/,
    );
  });

  it('sends nothing to a module that should speak first and does not', async () => {
    const { error } = await flash({ ...simple, start: { waitFor: '43' } }, '< 41');
    expect(error!.message).toMatch(/expected 43, received 41/);
  });

  it('refuses, before the first byte, an image whose addresses do not fit', async () => {
    const download = { blockBytes: 128, block: { send: [{ value: 'offset', bytes: 1 }, 'data'] } };
    expect((await flash(download, '', Buffer.alloc(257))).error!.message).toMatch(/cannot send offset 256/);
  });

  it.for([
    ['the image', { blockBytes: 512 }, 1],
    ['its padding', { blockBytes: 1000, padWith: 'ff' }, 0],
    ['an erase', { blockBytes: 1024, erase: { everyBlocks: 5, steps: { send: '45' } } }, 0],
  ] as const)('never lets %s pass the picture capacity', async ([, cutting, extra]) => {
    const { error } = await flash({ ...simple, ...cutting }, '', Buffer.alloc(6 * 2 ** 20 + extra), hd43);
    expect(error!.message).toMatch(/hd43-i2c holds 6,291,456 bytes/);
  });

  it('warns of an open question only for an image that it concerns', async () => {
    const open = [{ question: 'Short?', settle: 'Record.', safe: { multipleOf: 4 } }];
    const download = { ...simple, recordedSizes: [4], open };
    expect((await flash(download, '02 10 20 30 40 < 06', image.subarray(0, 4))).warnings).toEqual([]);
    const { warnings } = await flash(download, '02 10 20 30 40 < 06; 02 50 < 06');
    expect(warnings).toEqual([
      expect.stringMatching(/beyond the largest/),
      expect.stringMatching(/Short\? Record\./),
    ]);
  });

  it('reports progress, and stops between blocks when interrupted', async () => {
    const stop = new AbortController();
    const done: number[] = [];
    const onProgress = ({ doneBytes }: { doneBytes: number }) => {
      if (done.push(doneBytes) === 3) stop.abort();
    };
    const download = profileDownload(
      parseProfile(JSON.stringify({ version: 1, download: simple }), 'p.json'),
    );
    const { link } = strictModule(exchangesIn('02 10 20 30 40 < 06'));
    await expect(
      download(link, { image, fileName: '', device: hd43, signal: stop.signal, onProgress }),
    ).rejects.toThrow('interrupted');
    expect(done).toEqual([0, 0, 4]);
  });
});
