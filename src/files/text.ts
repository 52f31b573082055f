import { isUtf8 } from 'node:buffer';
import { asBuffer } from './bytes.js';

/** A text file as it was saved, so that an edit can be written back the same way. */
export interface DecodedText {
  text: string;
  encoding: 'utf8' | 'utf16le' | 'utf16be' | 'gb18030';
  bom: boolean;
}

function detectEncoding(bytes: Uint8Array): DecodedText['encoding'] {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero half of an opening ASCII character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf16be';
  return isUtf8(bytes) ? 'utf8' : 'gb18030';
}

/** Reads UTF-8, UTF-16 or GBK, with or without a byte-order mark. Undecodable bytes become U+FFFD. */
export async function decodeText(bytes: Uint8Array): Promise<DecodedText> {
  const buffer = asBuffer(bytes);
  const encoding = detectEncoding(buffer);
  const text =
    encoding === 'utf8'
      ? buffer.toString()
      : (await import('iconv-lite')).default.decode(buffer, encoding, { stripBOM: false });
  const bom = text.startsWith('\uFEFF');
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

export async function encodeText({ text, encoding, bom }: DecodedText): Promise<Uint8Array> {
  const marked = bom ? `\uFEFF${text}` : text;
  if (encoding === 'utf8') return Buffer.from(marked);
  return (await import('iconv-lite')).default.encode(marked, encoding, { addBOM: false });
}
