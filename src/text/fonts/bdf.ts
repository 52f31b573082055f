import iconv from 'iconv-lite';
import { LcdError } from '../../errors.js';
import { MAX_GLYPH_SIDE } from './fields.js';
import { damagedFont, type Ink, type Typeface } from './typeface.js';

// Follows Adobe's Glyph Bitmap Distribution Format 2.1, and FontForge's depth on the SIZE line.

export function isBdf(file: Uint8Array): boolean {
  return /^\s*STARTFONT\b/.test(new TextDecoder().decode(file.subarray(0, 64)));
}

/** What follows each keyword, for the font or for one glyph. */
type Entries = Map<string, string>;

interface BdfGlyph {
  entries: Entries;
  rows: string[];
  line: number;
}

function parse(file: Uint8Array): { font: Entries; glyphs: BdfGlyph[] } {
  const font: Entries = new Map();
  const glyphs: BdfGlyph[] = [];
  let glyph: BdfGlyph | undefined;
  for (const [index, raw] of new TextDecoder()
    .decode(file)
    .split(/\r\n?|\n/)
    .entries()) {
    const line = raw.trim();
    const [keyword = ''] = line.split(/\s/, 1);
    if (keyword === '' || keyword === 'COMMENT') continue;
    if (glyph && (keyword === 'STARTCHAR' || keyword === 'ENDFONT'))
      throw damagedFont(`the glyph at line ${glyph.line} has no ENDCHAR`);
    if (keyword === 'ENDFONT') return { font, glyphs };
    if (keyword === 'STARTCHAR') {
      glyph = { entries: new Map(), rows: [], line: index + 1 };
      glyphs.push(glyph);
    } else if (keyword === 'ENDCHAR') glyph = undefined;
    else if (glyph?.entries.has('BITMAP')) glyph.rows.push(line);
    else (glyph?.entries ?? font).set(keyword, line.slice(keyword.length).trim().replace(/^"|"$/g, ''));
  }
  throw damagedFont('it is cut short: there is no ENDFONT');
}

function numbers(entries: Entries, keyword: string): number[] {
  const values = entries.get(keyword)?.split(/\s+/) ?? [];
  return values.every((value) => /^[-+]?\d{1,9}$/.test(value)) ? values.map(Number) : [];
}

/** From a glyph's ENCODING to its code point. */
function decoderOf(font: Entries): (code: number) => number | undefined {
  const [nameRegistry = '', nameEncoding = ''] = font.get('FONT')?.split('-').slice(13) ?? [];
  const registry = font.get('CHARSET_REGISTRY') ?? nameRegistry;
  const variant = font.get('CHARSET_ENCODING') ?? nameEncoding;
  if (/^(iso10646|unicode|fontspecific|misc|adobe|ascii|iso646|$)/i.test(registry)) return (code) => code;

  // X11's national sets are numbered from 0x2121; their EUC forms are the same with the high bits set.
  const national = { gb2312: 'gbk', jisx0208: 'euc-jp', ksc5601: 'euc-kr' }[
    registry.toLowerCase().split('.')[0]!
  ];
  const encoding = [national, `${registry}-${variant}`, registry.split('.')[0], variant].find(
    (name) => name && iconv.encodingExists(name),
  );
  if (!encoding) {
    throw new LcdError(
      `the font is encoded as ${JSON.stringify(`${registry}-${variant}`)}, which lcdtool does not know`,
      'Use its Unicode (ISO10646) edition.',
    );
  }
  return (code) => {
    const high = national ? 0x80 : 0;
    const text = iconv.decode(Buffer.from(code > 255 ? [(code >> 8) | high, code | high] : [code]), encoding);
    return text.length === 1 && text !== '\uFFFD' ? text.charCodeAt(0) : undefined;
  };
}

function inkOf({ entries, rows, line }: BdfGlyph, font: Entries, scale: number): Ink {
  const [width = -1, height = -1, left = 0, bottom] = numbers(entries, 'BBX');
  const [advance = numbers(font, 'DWIDTH')[0] ?? width] = numbers(entries, 'DWIDTH');
  const bits = numbers(font, 'SIZE')[3] ?? numbers(font, 'BITS_PER_PIXEL')[0] ?? 1;
  const digits = Math.ceil((width * bits) / 8) * 2;
  if (
    bottom === undefined ||
    ![1, 2, 4, 8].includes(bits) ||
    ![width, height, advance].every((side) => side >= 0 && side <= MAX_GLYPH_SIDE) ||
    (width > 0 && rows.length !== height) ||
    rows.some((row) => row.length < Math.ceil((width * bits) / 4) || !/^[\da-f]*$/i.test(row))
  ) {
    throw damagedFont(`the glyph at line ${line} does not match its BBX`);
  }
  const full = (1 << bits) - 1;
  const bytes = rows.map((row) => Buffer.from(row.padEnd(digits, '0'), 'hex'));
  const coverage = Uint8Array.from({ length: width * height * scale ** 2 }, (_, index) => {
    const bit = Math.floor((index % (width * scale)) / scale) * bits;
    const row = bytes[Math.floor(index / (width * scale ** 2))]!;
    return (((row[bit >> 3]! >> (8 - bits - (bit & 7))) & full) * 255) / full;
  });
  return {
    width: width * scale,
    height: height * scale,
    left: left * scale,
    top: (bottom + height) * scale,
    advance: advance * scale,
    coverage,
  };
}

/** `size` must be the font's own or a whole multiple of it. */
export function openBdf(file: Uint8Array, size: number | undefined): Typeface {
  const { font, glyphs } = parse(file);
  const [, boxHeight = 0, , boxBottom = 0] = numbers(font, 'FONTBOUNDINGBOX');
  const [ascent = boxHeight + boxBottom] = numbers(font, 'FONT_ASCENT');
  const [descent = -boxBottom] = numbers(font, 'FONT_DESCENT');
  const [ownSize = ascent + descent] = numbers(font, 'PIXEL_SIZE');
  if (ownSize <= 0) throw damagedFont('it does not say how large it is');
  // People know a BDF by its em or by the height of its line, and the two often differ.
  const scale = size === undefined || size === ascent + descent ? 1 : size / ownSize;
  if (!Number.isInteger(scale)) {
    throw new LcdError(
      `it is a bitmap font of size ${ownSize}, and cannot be drawn at ${size}`,
      `Leave "size" out, or give a multiple of ${ownSize}.`,
    );
  }

  const decode = decoderOf(font);
  const byCodePoint = new Map<number | undefined, BdfGlyph>();
  for (const glyph of glyphs) {
    const [code] = numbers(glyph.entries, 'ENCODING');
    if (code === undefined) throw damagedFont(`the glyph at line ${glyph.line} has no ENCODING`);
    if (code >= 0) byCodePoint.set(decode(code), glyph);
  }
  return {
    size: ownSize * scale,
    ascent: ascent * scale,
    descent: descent * scale,
    scalable: false,
    ink(codePoint) {
      const glyph = byCodePoint.get(codePoint);
      return glyph && inkOf(glyph, font, scale);
    },
  };
}
