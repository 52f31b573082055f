import { LcdError } from '../../src/errors.js';
import { virtualFacts } from '../../src/flash/lcdtool/virtual/files.js';
import { VirtualLoader } from '../../src/flash/lcdtool/virtual/loader.js';
import { NorFlash } from '../../src/flash/lcdtool/virtual/nor-flash.js';
import { seededRandom } from './images.js';

/** A virtual module in memory. With fewer `cells` than its capacity it wraps round, as too small a chip does. */
export function memoryModule(cells: Buffer, facts = {}, chip = {}) {
  const module = {
    cells,
    changes: 0,
    status: { download: 'none', imageBytes: 0, settings: Buffer.alloc(20) },
    facts: { ...virtualFacts('generic', cells.length), ...facts },
    flash: new NorFlash(
      {
        read: (address, length) => Buffer.from(cells.subarray(address % cells.length).subarray(0, length)),
        write(address, bytes) {
          module.changes++;
          cells.set(bytes, address % cells.length);
        },
      },
      chip,
    ),
    loadStatus: () => module.status,
    saveStatus(status) {
      module.changes++;
      module.status = status;
    },
    close() {},
  };
  return module;
}

export interface Faults {
  seed?: number;
  /** The chance for each byte, in either direction, of being flipped; also of being dropped, and of being doubled. */
  damage?: number;
  /** The chance for each reply of being held up, by as much as 1.5 s. */
  lateness?: number;
  /** The module starts by printing a banner, and is deaf for this long. */
  bootMs?: number;
  /** These count the bytes that the host has written. */
  resetsAt?: number[];
  stop?: { how: 'cut' | 'unplug' | 'interrupt'; at: number };
}

const ONE_WAY_MS = 8;
const BANNER = Buffer.from('\0\xffU-Boot 2024.01\r\nlcdtool loader v1\r\n\0\x05\x81\x01\0> ', 'latin1');

/**
 * A link to `module` on a virtual clock: time passes only while the host waits. The module's side is worked
 * out as soon as bytes are written, which is exact since nothing written later can overtake them.
 */
export function cable(module, faults: Faults = {}, baud = 256_000) {
  const random = seededRandom(faults.seed ?? 0);
  const interrupt = new AbortController();
  const resetsAt = [...(faults.resetsAt ?? [])];
  const byteMs = 10_000 / baud;
  const seen = { sentBytes: 0, overruns: 0, stoppedMs: Number.POSITIVE_INFINITY };
  const incoming = [];
  let [nowMs, sentUntilMs, repliedUntilMs, busyUntilMs, deafUntilMs] = [0, 0, 0, 0, 0];
  let queued = [];
  let loader = new VirtualLoader(module);

  function damaged(bytes) {
    if (!faults.damage) return bytes;
    const output = [];
    for (const byte of bytes) {
      const kind = Math.floor(random() / faults.damage);
      if (kind === 0) output.push(byte ^ (1 << Math.floor(random() * 8)));
      else if (kind === 1) output.push(byte, byte);
      else if (kind > 2) output.push(byte);
    }
    return Uint8Array.from(output);
  }

  function reply(wire, readyMs) {
    const lateMs = random() < (faults.lateness ?? 0) ? random() * 1500 : 0;
    repliedUntilMs = Math.max(repliedUntilMs, readyMs + lateMs) + wire.length * byteMs;
    incoming.push({ atMs: repliedUntilMs + ONE_WAY_MS, bytes: damaged(wire) });
  }

  function boot(atMs) {
    loader = new VirtualLoader(module);
    deafUntilMs = atMs + (faults.bootMs ?? 0);
    reply(BANNER, atMs);
  }

  function arrive(bytes, atMs) {
    if (atMs < deafUntilMs) return;
    queued = queued.filter(({ takenMs }) => takenMs > atMs);
    if (busyUntilMs > atMs) {
      if (queued.reduce((sum, { length }) => sum + length, bytes.length) > module.facts.windowBytes) {
        seen.overruns++;
        return;
      }
      queued.push({ takenMs: busyUntilMs, length: bytes.length });
    }
    busyUntilMs = Math.max(busyUntilMs, atMs);
    for (const { afterMs, wire } of loader.receive(damaged(bytes))) {
      busyUntilMs += afterMs;
      reply(wire, busyUntilMs);
    }
  }

  const stopped = (how) => faults.stop?.how === how && nowMs >= seen.stoppedMs;
  function requirePort() {
    if (stopped('unplug')) throw new LcdError('COM9 is gone');
  }

  if (faults.bootMs !== undefined) boot(0);
  return {
    seen,
    signal: interrupt.signal,
    name: 'COM9',
    baud,
    clock: { nowMs: () => nowMs },
    async write(bytes) {
      requirePort();
      seen.sentBytes += bytes.length;
      if (seen.sentBytes > faults.stop?.at) seen.stoppedMs = Math.min(seen.stoppedMs, nowMs);
      if (stopped('interrupt')) interrupt.abort();
      sentUntilMs = Math.max(sentUntilMs, nowMs) + bytes.length * byteMs;
      if (stopped('cut') || stopped('unplug')) return;
      if (seen.sentBytes > resetsAt[0]) {
        resetsAt.shift();
        boot(sentUntilMs);
      }
      arrive(bytes, sentUntilMs + ONE_WAY_MS);
    },
    async read(timeoutMs) {
      requirePort();
      if (stopped('cut') || !(incoming[0]?.atMs <= nowMs + timeoutMs)) {
        nowMs += timeoutMs;
        return new Uint8Array();
      }
      nowMs = Math.max(nowMs, incoming[0].atMs);
      return incoming.shift().bytes;
    },
  };
}
