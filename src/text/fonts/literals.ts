import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../../files/bytes.js';
import { decodeText } from '../../files/text.js';
import { decodeGbk } from './gbk.js';

type SourceEncoding = 'utf-8' | 'gbk';

export interface Literal {
  /** Holds U+FFFD where the file's bytes are neither UTF-8 nor GBK. */
  text: string;
  line: number;
}

/**
 * A few Chinese words in GBK are also valid UTF-8 (模式 reads as ģʽ). They give themselves away: all
 * in pairs of bytes from the common rows of GB2312, and as UTF-8 not the letters of any European language.
 */
function readsAsUtf8(bytes: Buffer): boolean {
  if (!isUtf8(bytes)) return false;
  const couldBeChinese = bytes.every((byte) => byte < 0x80 || (byte >= 0xa1 && byte <= 0xd7));
  return !couldBeChinese || !/[\u0180-\u0217\u021c-\u036f\u0460-\u07ff]/.test(bytes.toString());
}

async function decodeSource(file: Uint8Array, encoding?: SourceEncoding): Promise<string> {
  const bytes = asBuffer(file);
  const detected = await decodeText(bytes);
  if (detected.bom || detected.encoding.startsWith('utf16')) return detected.text;
  if (encoding) return encoding === 'gbk' ? decodeGbk(bytes) : bytes.toString();
  if (readsAsUtf8(bytes)) return detected.text;
  // Files that passed through two editors mix the encodings. Chinese in UTF-8 has lead bytes from 0xE0.
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (line) => {
    if (!/[\x80-\xff]/.test(line)) return line;
    const raw = Buffer.from(line, 'latin1');
    return /[\xe0-\xf4]/.test(line) && isUtf8(raw) ? raw.toString() : decodeGbk(raw);
  });
}

/** Joins each line that ends in a backslash to the next, and keeps the later lines' numbers. */
function spliceLines(source: string): string {
  let owed = 0;
  return source.replace(/\r\n?/g, '\n').replace(/(\\[ \t]*)?\n/g, (_, continued) => {
    if (continued) {
      owed++;
      return '';
    }
    const breaks = '\n'.repeat(1 + owed);
    owed = 0;
    return breaks;
  });
}

const QUOTED = String.raw`[^"\\\n]*(?:\\.[^"\\\n]*)*`;
const TOKEN = new RegExp(
  [
    String.raw`(?<blank>//[^\n]*|/\*[^]*?(?:\*/|(?![^]))|\s+)`,
    // Strings that never reach a display. A comment may open on such a line, and must still be seen.
    String.raw`#[ \t]*(?:include|include_next|import|embed|pragma|error|warning|line)\b(?:"[^"\n]*"|<[^>\n]*>|[^\n/]|/(?![*/]))*`,
    String.raw`extern\s*"C(?:\+\+)?"`,
    String.raw`(?:u8|[uUL])?R"(?<fence>[^\s()\\]{0,16})\((?<raw>[^]*?)\)\k<fence>"`,
    `(?<prefix>u8|[uUL])?"(?<body>${QUOTED})"`,
    String.raw`'(?:[^'\\\n]|\\.){1,12}'`,
    // A number may hold an apostrophe (1'000'000), which opens no character constant.
    String.raw`\d(?:'?[\w.])*|\w+|[^]`,
  ].join('|'),
  'gy',
);

const PIECE = /\\x([\da-fA-F]+)|\\([0-7]{1,3})|\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})|\\(.)|[^\\]+/gsu;
const CONTROL_ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** Text as it stands, or the number of a hex or octal escape. */
type Piece = string | number;

function fromCodePoint(code: number): string {
  return code <= 0x10ffff ? String.fromCodePoint(code) : '';
}

function piecesOf(body: string): Piece[] {
  return Array.from(body.matchAll(PIECE), ([plain, hex, octal, short, long, letter]) => {
    if (hex ?? octal) return hex ? Number.parseInt(hex, 16) : Number.parseInt(octal!, 8);
    if (short ?? long) return fromCodePoint(Number.parseInt((short ?? long)!, 16));
    if (letter === undefined) return plain;
    return letter in CONTROL_ESCAPES ? fromCodePoint(CONTROL_ESCAPES[letter]!) : letter;
  });
}

/** Escaped bytes are text if they are UTF-8 or GBK. Others (a command frame, Keil's extra \xFD) give nothing. */
function decodeEscaped(bytes: number[], encoding?: SourceEncoding): string {
  const buffer = Buffer.from(bytes);
  if (isUtf8(buffer) && (encoding ? encoding === 'utf-8' : readsAsUtf8(buffer))) return buffer.toString();
  const text = decodeGbk(buffer);
  const isBinary = /[\uFFFD\p{Co}]/u.test(text) || bytes.some((byte) => byte > 0 && byte < 9);
  return isBinary ? '' : text;
}

function joinPieces(pieces: Piece[], wide: boolean, encoding?: SourceEncoding): string {
  let text = '';
  let bytes: number[] = [];
  for (const piece of [...pieces, '']) {
    if (typeof piece === 'number') {
      if (wide) text += fromCodePoint(piece);
      else bytes.push(piece);
      continue;
    }
    // The second byte of a GBK character may be a letter, and then needs no escape.
    const trails = bytes.length % 2 === 1 && !isUtf8(Buffer.from(bytes)) && /^[@-~]/.test(piece);
    const isKeilPatch = bytes.length === 1 && bytes[0] === 0xfd;
    const whole = trails && !isKeilPatch ? decodeEscaped([...bytes, piece.charCodeAt(0)], encoding) : '';
    text += whole ? whole + piece.slice(1) : (bytes.length > 0 ? decodeEscaped(bytes, encoding) : '') + piece;
    bytes = [];
  }
  return text;
}

/** The string literals of a C or C++ file. Neighbouring ones are joined, as the compiler joins them. */
export async function findLiterals(file: Uint8Array, encoding?: SourceEncoding): Promise<Literal[]> {
  const source = await decodeSource(file, encoding);
  // A copy of Icon.c holds the text of an earlier pack, which would then never leave the font.
  if (source.startsWith('/* Generated by lcdtool.')) return [];
  const found: { pieces: Piece[][]; wide: boolean; line: number }[] = [];
  let [line, joining] = [1, false];
  for (const { 0: token, groups } of spliceLines(source).matchAll(TOKEN)) {
    const { blank, raw, prefix, body } = groups!;
    if (raw !== undefined || body !== undefined) {
      if (!joining) found.push({ pieces: [], wide: false, line });
      found.at(-1)!.pieces.push(raw === undefined ? piecesOf(body!) : [raw]);
      found.at(-1)!.wide ||= prefix !== undefined && prefix !== 'u8';
      joining = true;
    } else if (blank === undefined) joining = false;
    for (let at = token.indexOf('\n'); at >= 0; at = token.indexOf('\n', at + 1)) line++;
  }
  return found.map(({ pieces, wide, line }) => ({ text: joinPieces(pieces.flat(), wide, encoding), line }));
}
