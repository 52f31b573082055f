import { UsageError } from '../errors.js';

export type PortName =
  | { kind: 'serial'; path: string }
  | { kind: 'tcp'; host: string; port: number }
  | { kind: 'sim'; file?: string };

const FORMS = 'A port is COM3, /dev/ttyUSB0, tcp://HOST:PORT, or sim[:FILE] for the virtual module.';

export function parsePort(typed: string): PortName {
  const text = typed.trim();
  const sim = /^sim(?::(.+))?$/is.exec(text);
  if (sim) return { kind: 'sim', file: sim[1] };

  const tcp = /^tcp:\/\/(?:\[([\da-f:.]+)\]|([^\s:/[\]]+)):(\d{1,5})\/?$/i.exec(text);
  if (tcp && Number(tcp[3]) <= 65_535) return { kind: 'tcp', host: tcp[1] ?? tcp[2]!, port: Number(tcp[3]) };

  if (/^$|^sim:$|^tcp:|^\w{2,}:\/\/|^[\w.-]+:\d+$|\0/i.test(text)) {
    throw new UsageError(`${JSON.stringify(typed)} is not a port`, FORMS);
  }
  // serialport puts \\.\ in front of every Windows name, so one that has it already would get it twice.
  // A manifest reads a doubled backslash as one, hence the optional second.
  const bare = text.replace(/^(\\\\?\.\\|\/\/\.\/)/, '');
  const com = /^com(\d+):?$/i.exec(bare);
  return { kind: 'serial', path: com ? `COM${Number(com[1])}` : bare };
}
