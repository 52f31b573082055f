// Turns a list of exchanges into a recording, or into a module that accepts nothing else.
import type { Exchange, Random } from './family.js';

export const BAUD = 256_000;

export type Cuts = 'frames' | 'pieces' | 'usb' | 'anywhere';

/** The bursts of a trace. `anywhere` also merges frames that no reply divides. A virtual port is not `paced`. */
export function recorded(
  exchanges: Exchange[],
  cuts: Cuts = 'frames',
  { random, givesBaud = true, paced = true }: { random?: Random; givesBaud?: boolean; paced?: boolean } = {},
) {
  const bursts: { seconds: number; direction: '>' | '<'; bytes: Buffer; line: number; baud?: number }[] = [];
  let [ms, baud, room] = [0, BAUD, 0];
  const emit = (direction: '>' | '<', bytes: Buffer) => {
    for (let at = 0; at < bytes.length; ) {
      const last = bursts.at(-1);
      const merges =
        cuts === 'anywhere' && room > 0 && last?.direction === direction && (last.baud ?? baud) === baud;
      if (!merges)
        room =
          cuts === 'frames'
            ? bytes.length
            : cuts === 'usb'
              ? 62
              : random!.int(1, random!.pick(4, 300, 3000, 3000));
      const piece = bytes.subarray(at, at + room);
      [at, room] = [at + piece.length, room - piece.length];
      ms += paced ? (piece.length * 10_000) / baud : random!.int(0, 10) / 10;
      if (merges) Object.assign(last!, { seconds: ms / 1000, bytes: Buffer.concat([last!.bytes, piece]) });
      else
        bursts.push({
          seconds: ms / 1000,
          direction,
          bytes: piece,
          line: bursts.length + 1,
          baud: givesBaud ? baud : undefined,
        });
    }
  };
  for (const exchange of exchanges) {
    if (exchange.send) emit('>', exchange.send);
    if (exchange.reply) emit('<', exchange.reply);
    baud = exchange.baud ?? baud;
    ms += exchange.pauseMs ?? 0.5;
  }
  return bursts;
}

export function traceText(bursts: ReturnType<typeof recorded>) {
  return bursts
    .map(({ seconds, direction, bytes, baud }, at) => {
      const mark = baud && baud !== bursts[at - 1]?.baud ? `# baud ${baud}\n` : '';
      return `${mark}${seconds.toFixed(4)} ${direction} ${bytes.toString('hex').replace(/..(?!$)/g, '$& ')}\n`;
    })
    .join('');
}

/**
 * A link to a module on a virtual clock. It throws at the first byte that is wrong, at the wrong rate, or ahead of
 * a reply; with `needsPauses`, also at one that comes while it is busy.
 */
export function strictModule(exchanges: Exchange[], needsPauses = true) {
  let [next, taken, nowMs, wireMs, busyMs, hostBaud, ownBaud] = [0, 0, 0, 0, 0, BAUD, BAUD];
  let outbox = Buffer.alloc(0);
  const settle = () => {
    for (
      ;
      next < exchanges.length && taken === (exchanges[next].send?.length ?? 0);
      [next, taken] = [next + 1, 0]
    ) {
      const { reply, baud, pauseMs = 0 } = exchanges[next];
      if (reply) outbox = Buffer.concat([outbox, reply]);
      ownBaud = baud ?? ownBaud;
      busyMs = wireMs + pauseMs;
    }
  };
  settle();
  const link = {
    name: 'module',
    get baud() {
      return hostBaud;
    },
    clock: {
      nowMs: () => nowMs,
      async sleep(ms: number) {
        nowMs += ms;
      },
    },
    async write(bytes: Uint8Array) {
      for (let at = 0; at < bytes.length; ) {
        const fault = (what: string) =>
          new Error(`exchange ${next} of ${exchanges.length}, byte ${taken}: ${what}`);
        if (next === exchanges.length) throw fault('bytes after the end');
        if (outbox.length > 0) throw fault('a reply was not awaited');
        if (hostBaud !== ownBaud) throw fault('wrong rate');
        wireMs = Math.max(wireMs, nowMs);
        if (needsPauses && wireMs < busyMs - 0.01) throw fault(`${busyMs - wireMs} ms too early`);
        const wanted = exchanges[next].send!.subarray(taken, taken + bytes.length - at);
        if (!wanted.equals(bytes.subarray(at, at + wanted.length))) throw fault('wrong bytes');
        [at, taken, wireMs] = [
          at + wanted.length,
          taken + wanted.length,
          wireMs + (wanted.length * 10_000) / hostBaud,
        ];
        settle();
      }
    },
    async read(timeoutMs: number) {
      // Replies arrive in pieces too.
      const piece = outbox.subarray(0, 1 + (next % 5));
      outbox = outbox.subarray(piece.length);
      nowMs = piece.length > 0 ? Math.max(nowMs, wireMs) : nowMs + Math.max(timeoutMs, 0.001);
      return piece;
    },
    async setBaud(baud: number) {
      [nowMs, hostBaud] = [Math.max(nowMs, wireMs), baud];
    },
    async close() {},
  };
  return { link, isDone: () => next === exchanges.length && outbox.length === 0 };
}

export const hex = (text: string) => Buffer.from(text.replace(/\s/g, ''), 'hex');

/** `01 02 < 06; 04`: what is sent, and after `<` the reply. */
export function exchangesIn(script: string): Exchange[] {
  return script
    .split(';')
    .filter((line) => line.trim())
    .map((line) => {
      const [send, reply] = line.split('<').map((side) => (side.trim() ? hex(side) : undefined));
      return { send, reply };
    });
}
