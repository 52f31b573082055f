export interface Checksum {
  /** The width of the result. */
  bytes: 1 | 2 | 4;
  of(data: Uint8Array): number;
}

function sum(bytes: Checksum['bytes'], finish: (total: number) => number = (total) => total): Checksum {
  return {
    bytes,
    of(data) {
      let total = 0;
      for (let at = 0; at < data.length; at++) total = (total + data[at]!) | 0;
      return (finish(total) >>> 0) % 256 ** bytes;
    },
  };
}

function xor(first: number): Checksum {
  return {
    bytes: 1,
    of(data) {
      let total = first;
      for (let at = 0; at < data.length; at++) total ^= data[at]!;
      return total;
    },
  };
}

function reflect(value: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result = (result << 1) | ((value >>> bit) & 1);
  return result;
}

/** A CRC by its catalogue parameters. `lsb` is a reflected one. */
function crc(bytes: Checksum['bytes'], first: 'msb' | 'lsb', poly: number, init = 0, xorOut = 0): Checksum {
  const bits = bytes * 8;
  // An unreflected register is kept at the top of 32 bits, so that one loop serves every width.
  const align = (value: number): number => (first === 'lsb' ? reflect(value, bits) : value << (32 - bits));
  const [feedback, start] = [align(poly), align(init)];
  let made: Int32Array | undefined;
  const entry = (_: number, byte: number): number => {
    let value = first === 'lsb' ? byte : byte << 24;
    for (let bit = 0; bit < 8; bit++) {
      if (first === 'lsb') value = (value >>> 1) ^ (value & 1 ? feedback : 0);
      else value = (value << 1) ^ (value < 0 ? feedback : 0);
    }
    return value;
  };
  return {
    bytes,
    of(data) {
      made ??= new Int32Array(256).map(entry);
      const table = made;
      let value = start;
      if (first === 'lsb') {
        for (let at = 0; at < data.length; at++) value = (value >>> 8) ^ table[(value ^ data[at]!) & 255]!;
        return (value ^ xorOut) >>> 0;
      }
      for (let at = 0; at < data.length; at++) value = (value << 8) ^ table[(value >>> 24) ^ data[at]!]!;
      return ((value >>> (32 - bits)) ^ xorOut) >>> 0;
    },
  };
}

const ONES = 0xffff_ffff;
const negated = (total: number): number => -total;
const inverted = (total: number): number => ~total;
const mpeg2 = crc(4, 'msb', 0x04c1_1db7, ONES);

/** The CRC unit of an STM32 takes little-endian words. A last part of a word is filled with zeros. */
const stm32: Checksum = {
  bytes: 4,
  of(data) {
    const words = Buffer.alloc(Math.ceil(data.length / 4) * 4);
    words.set(data);
    return mpeg2.of(words.swap32());
  },
};

/** Within a width the commoner ones come first: where two fit a recording, `learn` takes the earlier. */
export const CHECKSUMS = {
  sum8: sum(1),
  xor8: xor(0),
  'sum8-negated': sum(1, negated),
  'sum8-inverted': sum(1, inverted),
  'xor8-inverted': xor(0xff),
  crc8: crc(1, 'msb', 0x07),
  'crc8-maxim': crc(1, 'lsb', 0x31),
  sum16: sum(2),
  'sum16-negated': sum(2, negated),
  'sum16-inverted': sum(2, inverted),
  'crc16-xmodem': crc(2, 'msb', 0x1021),
  'crc16-modbus': crc(2, 'lsb', 0x8005, 0xffff),
  'crc16-ccitt-false': crc(2, 'msb', 0x1021, 0xffff),
  'crc16-kermit': crc(2, 'lsb', 0x1021),
  'crc16-arc': crc(2, 'lsb', 0x8005),
  'crc16-x25': crc(2, 'lsb', 0x1021, 0xffff, 0xffff),
  'crc16-mcrf4xx': crc(2, 'lsb', 0x1021, 0xffff),
  'crc16-aug-ccitt': crc(2, 'msb', 0x1021, 0x1d0f),
  'crc16-genibus': crc(2, 'msb', 0x1021, 0xffff, 0xffff),
  'crc16-usb': crc(2, 'lsb', 0x8005, 0xffff, 0xffff),
  'crc16-maxim': crc(2, 'lsb', 0x8005, 0, 0xffff),
  'crc16-buypass': crc(2, 'msb', 0x8005),
  'crc16-dnp': crc(2, 'lsb', 0x3d65, 0, 0xffff),
  sum32: sum(4),
  'sum32-negated': sum(4, negated),
  'sum32-inverted': sum(4, inverted),
  crc32: crc(4, 'lsb', 0x04c1_1db7, ONES, ONES),
  'crc32-mpeg2': mpeg2,
  'crc32-stm32': stm32,
  'crc32-bzip2': crc(4, 'msb', 0x04c1_1db7, ONES, ONES),
  'crc32-jamcrc': crc(4, 'lsb', 0x04c1_1db7, ONES),
  'crc32-posix': crc(4, 'msb', 0x04c1_1db7, 0, ONES),
  crc32c: crc(4, 'lsb', 0x1edc_6f41, ONES, ONES),
} satisfies Record<string, Checksum>;

export type ChecksumName = keyof typeof CHECKSUMS;
export const CHECKSUM_NAMES = Object.keys(CHECKSUMS) as ChecksumName[];
