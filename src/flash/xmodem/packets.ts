// XMODEM and YMODEM as bytes. Packets are `start, number, ~number, data, check`.

import { CHECKSUMS } from '../profile/checksums.js';

const SOH = 0x01;
const STX = 0x02;
export const EOT = 0x04;
export const ACK = 0x06;
export const NAK = 0x15;
export const CAN = 0x18;
/** `C`: the receiver asks for a CRC, where NAK asks for a sum. */
export const WANT_CRC = 0x43;
const PADDING = 0x1a;

export const SHORT_BLOCK_BYTES = 128;
export const LONG_BLOCK_BYTES = 1024;
/** ST's example bootloader keeps the name in 64 bytes, with its terminator. */
const NAME_CHARACTERS = 63;

export type Check = 'sum' | 'crc';

export function dataPacket(number: number, data: Uint8Array, check: Check): Uint8Array {
  const isLong = data.length > SHORT_BLOCK_BYTES;
  const block = Buffer.alloc(isLong ? LONG_BLOCK_BYTES : SHORT_BLOCK_BYTES, PADDING);
  block.set(data);
  const value = CHECKSUMS[check === 'crc' ? 'crc16-xmodem' : 'sum8'].of(block);
  const tail = check === 'crc' ? Buffer.of(value >> 8, value) : Buffer.of(value);
  return Buffer.concat([Buffer.of(isLong ? STX : SOH, number, ~number), block, tail]);
}

/** The end goes in short blocks, so that padding never reaches 128 bytes past the image. */
export function nextBlockBytes(leftBytes: number, blockBytes: number): number {
  return leftBytes > blockBytes - SHORT_BLOCK_BYTES ? blockBytes : SHORT_BLOCK_BYTES;
}

/** YMODEM's block 0. Without a file, it ends the batch. */
export function headerPacket(check: Check, file?: { name: string; bytes: number }): Uint8Array {
  const block = Buffer.alloc(SHORT_BLOCK_BYTES);
  if (file) {
    const name = file.name.replace(/[^\w.-]/g, '_').slice(-NAME_CHARACTERS) || '_';
    // Observed in its source: ST's example bootloader reads the size up to a space.
    block.write(`${name}\0${file.bytes} `, 'latin1');
  }
  return dataPacket(0, block, check);
}
