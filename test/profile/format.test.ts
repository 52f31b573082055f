import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CHECKSUM_NAMES, CHECKSUMS } from '../../src/flash/profile/checksums.js';
import { formatDownload } from '../../src/flash/profile/format.js';
import { parseProfile } from '../../src/flash/profile/load.js';

const manual = readFileSync(new URL('../../docs/profiles.md', import.meta.url), 'utf8');

describe('checksums', () => {
  // The CRCs' are the catalogue's check values. The digits add up to 477, which is 0x1DD.
  const of123456789 = {
    sum8: 0xdd,
    xor8: 0x31,
    'sum8-negated': 0x23,
    'sum8-inverted': 0x22,
    'xor8-inverted': 0xce,
    crc8: 0xf4,
    'crc8-maxim': 0xa1,
    sum16: 0x01dd,
    'sum16-negated': 0xfe23,
    'sum16-inverted': 0xfe22,
    'crc16-xmodem': 0x31c3,
    'crc16-modbus': 0x4b37,
    'crc16-ccitt-false': 0x29b1,
    'crc16-kermit': 0x2189,
    'crc16-arc': 0xbb3d,
    'crc16-x25': 0x906e,
    'crc16-mcrf4xx': 0x6f91,
    'crc16-aug-ccitt': 0xe5cc,
    'crc16-genibus': 0xd64e,
    'crc16-usb': 0xb4c8,
    'crc16-maxim': 0x44c2,
    'crc16-buypass': 0xfee8,
    'crc16-dnp': 0xea82,
    sum32: 0x1dd,
    'sum32-negated': 0xfffffe23,
    'sum32-inverted': 0xfffffe22,
    crc32: 0xcbf43926,
    'crc32-mpeg2': 0x0376e6e7,
    'crc32-bzip2': 0xfc891918,
    'crc32-jamcrc': 0x340bc6d9,
    'crc32-posix': 0x765e7680,
    crc32c: 0xe3069283,
  };

  it.for(CHECKSUM_NAMES.filter((name) => name !== 'crc32-stm32'))('%s', (name) => {
    expect(CHECKSUMS[name].of(Buffer.from('123456789'))).toBe(of123456789[name]);
  });

  it('crc32-stm32 takes the word 0x12345678 as the peripheral does', () => {
    expect(CHECKSUMS['crc32-stm32'].of(Uint8Array.of(0x78, 0x56, 0x34, 0x12))).toBe(0xdf8a8a2b);
  });

  it('are all in the manual', () => {
    for (const name of CHECKSUM_NAMES) expect(manual).toContain(`\`${name}\``);
  });
});

describe('reading a profile', () => {
  const withBlock = (block: string) =>
    `{ "version": 1, "download": { "blockBytes": 128,\n"block": ${block} } }`;

  it.for([
    ['{ "send": "02" }', /p.json:2:10: download.block: a block must send "data" once, not 0/],
    ['{ "send": ["0g", "data"] }', /2:21: download.block.send\[0\]: expected bytes in hex/],
    ['{ "send": [2, "data"] }', /2:21: .*in hex and in quotes/],
    ['{ "send": "data", "expct": "06" }', /2:28: .*unknown key "expct"/],
    ['{ "send": [{ "value": "index", "bytes": 2 }, "data"] }', /2:21: .*2 bytes need an "order"/],
    ['{ "send": [{ "value": "index" }, "data"] }', /either "bytes"/],
    ['{ "send": [{ "value": "backlight", "bytes": 1 }, "data"] }', /expected one of index, offset/],
    ['{ "send": ["data", { "checksum": "sum8" }] }', /either "over" or "from"/],
    ['{ "send": ["01", { "checksum": "sum8", "from": 1 }, "data"] }', /stand before this checksum/],
    ['{ "send": ["data", { "any": 1 }] }', /2:29: .*expected bytes in hex/],
    ['{ "send": "data", "expect": "06", "retry": { "times": 3 } }', /say when sending again is safe/],
    ['[{ "send": "data" }, { "expect": { "echo": 0, "bytes": 1 } }]', /an echo needs "send"/],
    ['[{ "send": "data" }, {}]', /does nothing/],
  ] as const)('refuses the block %s', ([block, message]) => {
    expect(() => parseProfile(withBlock(block), 'p.json')).toThrow(message);
  });

  it('reports every mistake in one run', () => {
    expect(() => parseProfile(withBlock('{ "send": ["x", "data", "y"] }'), 'p.json')).toThrow(/"x".*\n.*"y"/);
  });

  it('tells a newer profile, and another kind of file, from a faulty one', () => {
    expect(() => parseProfile('{ "version": 2, "upload": {} }', 'p.json')).toThrow(
      /^p.json:1:14: .*newer lcdtool$/,
    );
    expect(() => parseProfile('{ "device": "hd43-i2c" }', 'p.json')).toThrow(/not a protocol profile/);
  });

  it("reads the manual's examples, and reads back what it writes of them", () => {
    const examples = [...manual.matchAll(/```jsonc\n(\{\n {2}"version".*?)```/gs)].map(([, text]) =>
      parseProfile(text, 'manual'),
    );
    expect(examples.length).toBeGreaterThanOrEqual(2);
    for (const { download } of examples.filter((example) => example.download)) {
      const again = parseProfile(`{ "version": 1, "download": ${formatDownload(download!)} }`, 'again');
      expect(again.download).toEqual(download);
    }
  });
});
