// Download protocols drawn at random from the family that profiles cover. Nothing here uses the code under test.
import { crc32 } from 'node:zlib';

export function randomOf(seed: number) {
  let state = crc32(`seed ${seed}`);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let value = Math.imul(state ^ (state >>> 15), 1 | state);
    value = (value + Math.imul(value ^ (value >>> 7), 61 | value)) ^ value;
    return ((value ^ (value >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (min: number, max: number) => min + Math.floor(next() * (max - min + 1));
  const bytes = (length: number) => {
    const result = Buffer.alloc(length);
    for (let at = 0; at < length; at++) result[at] = next() * 256;
    return result;
  };
  return {
    int,
    bytes,
    chance: (share: number) => next() < share,
    pick: <T>(...items: T[]) => items[int(0, items.length - 1)],
  };
}
export type Random = ReturnType<typeof randomOf>;

const total = (data: Buffer) => data.reduce((sum, byte) => sum + byte, 0);

function crc16(data: Buffer, init: number, poly: number, reflected: boolean) {
  let crc = init;
  for (const byte of data) {
    crc ^= reflected ? byte : byte << 8;
    for (let bit = 0; bit < 8; bit++) {
      if (reflected) crc = crc & 1 ? (crc >> 1) ^ poly : crc >> 1;
      else crc = (crc & 0x8000 ? (crc << 1) ^ poly : crc << 1) & 0xffff;
    }
  }
  return crc;
}

const SUMS: [string, number, (data: Buffer) => number][] = [
  ['xor', 1, (data) => data.reduce((sum, byte) => sum ^ byte, 0)],
  ['sum', 1, total],
  ['negated sum', 1, (data) => -total(data)],
  ['sum16', 2, total],
  ['negated sum16', 2, (data) => -total(data)],
  ['sum32', 4, total],
  ['xmodem', 2, (data) => crc16(data, 0, 0x1021, false)],
  ['ccitt', 2, (data) => crc16(data, 0xffff, 0x1021, false)],
  ['modbus', 2, (data) => crc16(data, 0xffff, 0xa001, true)],
  ['kermit', 2, (data) => crc16(data, 0, 0x8408, true)],
  ['crc32', 4, (data) => crc32(data)],
];

export function number(value: number, width: number, little = false) {
  const bytes = Buffer.from(
    BigInt.asUintN(width * 8, BigInt(value))
      .toString(16)
      .padStart(width * 2, '0'),
    'hex',
  );
  return little ? bytes.reverse() : bytes;
}

/** One thing that happens in a download, in the order of its keys. */
export interface Exchange {
  send?: Buffer;
  reply?: Buffer;
  baud?: number;
  pauseMs?: number;
  isBlock?: boolean;
}

export function randomProtocol(random: Random) {
  const { int, bytes, chance, pick } = random;
  const join = (...parts: (Buffer | false)[]) => Buffer.concat(parts.filter((part) => part !== false));
  const little = chance(0.5);
  const num = (value: number, width: number) => number(value, width, little);
  const blockBytes = pick(128, 128, 256, 256, 512, 1024, 2048, 4096, 200, 1000);
  const bare = chance(0.15);
  const magic = bytes(int(0, 3));
  const tail = bytes(pick(0, 0, 1, 2, 4));
  const [sumName, sumWidth, sumOf] = pick(...SUMS);
  const sumLittle = chance(0.8) ? little : !little;
  const cover = pick('none', 'data', 'header', 'header');
  const sumFrom = int(0, magic.length + 1);
  const sumPlace = pick('beforeTail', 'beforeTail', 'beforeTail', 'last', 'beforeData');
  const seal = (head: Buffer, data = Buffer.alloc(0)) => {
    const covered = cover === 'data' ? data : join(head.subarray(sumFrom), data, sumPlace === 'last' && tail);
    const sum = cover !== 'none' && covered.length > 0 && number(sumOf(covered), sumWidth, sumLittle);
    if (sumPlace === 'last') return join(head, data, tail, sum);
    return sumPlace === 'beforeData' && cover === 'data'
      ? join(head, sum, data, tail)
      : join(head, data, sum, tail);
  };
  const [startCode, eraseCode, blockCode, endCode] = [0, 1, 2, 3].map(() =>
    Buffer.of(chance(0.5) ? int(1, 8) : int(0, 255)),
  );

  const position = pick('none', 'address', 'sector', 'counter', 'counter', 'pair', 'complement');
  const width =
    position === 'address' ? pick(3, 4, 4) : position === 'sector' ? pick(2, 3, 4) : pick(1, 1, 2, 2, 3, 4);
  const step =
    position === 'address'
      ? blockBytes
      : position === 'sector' && blockBytes % 512 === 0
        ? blockBytes / 512
        : 1;
  const first =
    position === 'address'
      ? pick(0, 0, 0x200000, int(0, 1000) * 4096)
      : pick(0, 0, 1, 1, int(0, Math.min(256 ** width - 1, 20_000)));
  const place = (index: number) => {
    const value = first + index * step;
    if (position === 'none') return Buffer.alloc(0);
    if (position === 'pair') return join(num(value, width), num(~value, width));
    return num(position === 'complement' ? ~value : value, width);
  };
  const lengthWidth = pick(0, 2, 2, 4);
  const lengthPlus = pick(0, 0, 0, -1, int(1, 9));
  const lengthFirst = chance(0.5);
  const lengthIsUsed = chance(0.3);
  const padWith = pick(undefined, undefined, 0x00, 0xff, 0x1a);
  const eraseEvery = pick(0, 0, 1, 2, 4, 8, 3, 16);
  const eraseCounts = chance(0.3);
  const start = pick('none', 'fixed', 'text', 'textSize', 'size', 'size', 'blocks', 'both');
  const handshake = chance(0.25) && bytes(int(1, 6));
  const baud = start !== 'none' && chance(0.15) ? 921_600 : undefined;
  const end = pick('none', 'fixed', 'sum', 'sum', bare ? 'sum' : 'counter');
  const [fileSumName, fileSumWidth, fileSumOf] = pick(...SUMS);
  const sumsPadding = chance(0.3);
  const replies = pick('byte', 'byte', 'frame', 'any', 'echo', 'echo', 'none', 'none');
  const unanswered = pick(
    undefined,
    undefined,
    undefined,
    undefined,
    startCode,
    eraseCode,
    blockCode,
    endCode,
  );
  const [ack, ackFrame] = [bytes(1), bytes(int(2, 6))];
  const greeting = chance(0.2) && pick(Buffer.from('C'), Buffer.from('READY\r\n'), bytes(3));
  const pauseMs = pick(5, 10, 30);

  function exchanges(image: Buffer) {
    const list: Exchange[] = greeting ? [{ reply: greeting }] : [];
    const add = (send: Buffer, code: Buffer, echo: Buffer, slow = 1) => {
      const echoed = join(magic, code, echo);
      const reply = {
        byte: ack,
        frame: ackFrame,
        any: bytes(1),
        echo: join(echoed, number(sumOf(echoed), sumWidth, sumLittle)),
        none: undefined,
      }[code === unanswered ? 'none' : replies];
      list.push({ send, reply, pauseMs: reply ? undefined : pauseMs * slow });
      return list.at(-1)!;
    };
    const command = (code: Buffer, body: Buffer, slow = 10) =>
      add(seal(join(magic, code, body)), code, Buffer.alloc(0), slow);
    const count = Math.ceil(image.length / blockBytes);
    const padded =
      padWith === undefined ? image : join(image, Buffer.alloc(count * blockBytes - image.length, padWith));
    if (handshake) add(handshake, startCode, Buffer.alloc(0), 10);
    if (start === 'fixed') command(startCode, ackFrame);
    if (start === 'text') add(Buffer.from('download\r\n'), startCode, Buffer.alloc(0), 10);
    if (start === 'textSize') add(Buffer.from(`wri ${image.length},0\r\n`), startCode, Buffer.alloc(0), 10);
    if (start === 'size') command(startCode, num(image.length, 4));
    if (start === 'blocks') command(startCode, num(count, 2));
    if (start === 'both') command(startCode, join(num(first, 4), num(padded.length, 4)));
    if (baud) list.at(-1)!.baud = baud;
    for (let index = 0; index < count; index++) {
      if (eraseEvery && index % eraseEvery === 0)
        command(
          eraseCode,
          eraseCounts
            ? num(index / eraseEvery, 2)
            : num((position === 'address' ? first : 0) + index * blockBytes, 4),
          5,
        );
      const data = padded.subarray(index * blockBytes, (index + 1) * blockBytes);
      const used = Math.min(blockBytes, image.length - index * blockBytes);
      const length = lengthWidth > 0 && num((lengthIsUsed ? used : data.length) + lengthPlus, lengthWidth);
      const head = lengthFirst
        ? join(magic, blockCode, length, place(index))
        : join(magic, blockCode, place(index), length);
      add(bare ? data : seal(head, data), blockCode, place(index)).isBlock = true;
    }
    if (end === 'fixed') command(endCode, Buffer.alloc(0));
    if (end === 'counter') command(endCode, place(count));
    if (end === 'sum') command(endCode, num(fileSumOf(sumsPadding ? padded : image), fileSumWidth));
    return list;
  }
  const facts = {
    blockBytes,
    bare,
    little,
    magic: magic.toString('hex'),
    tail: tail.length,
    cover,
    sumName,
    sumFrom,
    position,
    width,
    first,
    lengthWidth,
    lengthPlus,
    lengthFirst,
    lengthIsUsed,
    padWith,
    eraseEvery,
    eraseCounts,
    start,
    handshake: !!handshake,
    baud,
    end,
    fileSumName,
    sumsPadding,
    replies,
    unanswered: [startCode, eraseCode, blockCode, endCode].indexOf(unanswered!),
    sumPlace,
    greeting: !!greeting,
  };
  return {
    facts,
    exchanges,
    refusal:
      replies === 'byte' && unanswered !== blockCode && unanswered !== eraseCode
        ? Buffer.of(ack[0] ^ 0x13)
        : undefined,
  };
}

/** Noise, or records as in an Icon.bin of flat art: sectors of zeros, and runs of one colour. */
export function randomImage({ int, bytes, chance }: Random, size: number, flat: boolean) {
  if (!flat) return bytes(size);
  const image = Buffer.alloc(size + 4096);
  // Other images open with erased flash, or with a black picture that has no header.
  const opening = chance(0.3) ? Math.min(int(100, 3000), size >> 2) : 0;
  image.fill(chance(0.5) ? 0 : 0xff, 0, opening);
  for (let at = opening; at < size; ) {
    bytes(4).copy(image, at);
    const end = Math.min(at + 512 * int(3, 30), size);
    for (at += 512; at < end; ) {
      const length = Math.min(chance(0.3) ? int(2, 100) : int(200, 3000), end - at);
      image.fill(length <= 100 ? bytes(length) : chance(0.4) ? 0 : bytes(2), at, at + length);
      at += length;
    }
  }
  return image.subarray(0, size);
}
