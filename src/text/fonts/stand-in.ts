import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { FreeTypeFace, LOAD } from './freetype.js';
import { placeInk } from './typeface.js';

/**
 * A character filling a cell of `width` by `height`: row by row, 1 for ink and 0 for none. The glyphs
 * are GNU Unifont's, and stand in for a module's own, which no vendor has published.
 */
export type StandInGlyphs = (character: string, width: number, height: number) => Uint8Array;

/** Despite the name, this file holds Unifont's whole Basic Multilingual Plane. */
const UNIFONT = '@fontsource/unifont/files/unifont-latin-400-normal.woff';
const UNIFONT_ROWS = 16;
const UNIFONT_BASELINE = 14;
const REPLACEMENT_CHARACTER = 0xfffd;

/**
 * Unifont's Latin rows fall into bands: headroom, the top of capitals, small letters, descenders.
 * Shrinking each band by itself keeps a line of text on one baseline. By cell height:
 */
const LATIN_BANDS: Record<number, number[]> = {
  16: [4, 2, 8, 2],
  14: [2, 2, 8, 2],
  12: [1, 2, 7, 2],
  8: [0, 2, 5, 1],
};

type Lines = number[][];

const transpose = (lines: Lines): Lines => lines[0]!.map((_, at) => lines.map((line) => line[at]!));
const overlay = (lines: Lines): number[] =>
  lines[0]!.map((_, at) => (lines.some((line) => line[at]) ? 1 : 0));

/** What is lost by laying line `at` over the next: nothing if they are equal, most if a gap between strokes closes. */
function mergeCost(lines: Lines, at: number): number {
  let cost = 0;
  lines[at]!.forEach((first, x) => {
    if (first === lines[at + 1]![x]) return;
    const beyondGap = lines[first ? at + 2 : at - 1]?.[x];
    cost += beyondGap ? 6 : 1;
  });
  return cost;
}

/** Merges the cheapest neighbours among `count` lines from `start`, until `target` of them remain. */
function shrink(source: Lines, start: number, count: number, target: number): Lines {
  const lines = [...source];
  for (let remaining = count; remaining > target; remaining--) {
    // The last line of a band that vanishes goes into the band after it.
    const pairs = Array.from({ length: Math.max(1, remaining - 1) }, (_, index) => start + index);
    const costs = pairs.map((at) => mergeCost(lines, at));
    const at = pairs[costs.indexOf(Math.min(...costs))]!;
    lines.splice(at, 2, overlay(lines.slice(at, at + 2)));
  }
  return lines;
}

/** Growing inks every line that a stroke touches, so that at 1.5 times all strokes are equally thick. */
function resize(lines: Lines, target: number): Lines {
  if (target <= lines.length) return shrink(lines, 0, lines.length, target);
  const source = (at: number): number => (at * lines.length) / target;
  return Array.from({ length: target }, (_, at) =>
    overlay(lines.slice(Math.floor(source(at)), Math.ceil(source(at + 1)))),
  );
}

function shrinkLatin(rows: Lines, bands: number[]): Lines {
  let [lines, start] = [rows, 0];
  bands.forEach((target, band) => {
    lines = shrink(lines, start, LATIN_BANDS[UNIFONT_ROWS]![band]!, target);
    start += target;
  });
  return lines;
}

function unifontRows(face: FreeTypeFace, codePoint: number): Lines {
  const flags = LOAD.noHinting | LOAD.mono;
  const ink = face.render(codePoint, flags) ?? face.render(REPLACEMENT_CHARACTER, flags)!;
  const left = Math.max(0, ink.left);
  const width = Math.max(8, ink.advance, left + ink.width);
  const box = placeInk(ink, width, UNIFONT_ROWS, left, UNIFONT_BASELINE - ink.top);
  return Array.from({ length: UNIFONT_ROWS }, (_, y) =>
    Array.from(box.subarray(y * width, (y + 1) * width), (value) => (value ? 1 : 0)),
  );
}

function fitCell(rows: Lines, width: number, height: number): Uint8Array {
  const narrow = rows[0]!.length === 8;
  const bands = narrow ? LATIN_BANDS[height] : undefined;
  let columns = transpose(bands ? shrinkLatin(rows, bands) : resize(rows, height));
  // A narrow character in a square cell (the Greek of GB2312, say) is centred, not stretched.
  const inkWidth = narrow ? Math.min(width, Math.max(8, Math.round(height / 2))) : width;
  // The blank first column of a Latin letter is all that parts it from the one before.
  const spaced = narrow && inkWidth > 1 && inkWidth < 8 && !columns[0]!.includes(1);
  columns = spaced ? [columns[0]!, ...resize(columns.slice(1), inkWidth - 1)] : resize(columns, inkWidth);
  const cell = new Uint8Array(width * height);
  transpose(columns).forEach((row, y) => {
    cell.set(row, y * width + ((width - inkWidth) >> 1));
  });
  return cell;
}

async function openStandIn(): Promise<StandInGlyphs> {
  const face = await FreeTypeFace.open(readFileSync(createRequire(import.meta.url).resolve(UNIFONT)), 0);
  face.setEm(UNIFONT_ROWS, UNIFONT_ROWS);
  const drawn = new Map<string, Uint8Array>();
  return (character, width, height) => {
    const key = `${width}x${height} ${character}`;
    if (!drawn.has(key)) drawn.set(key, fitCell(unifontRows(face, character.codePointAt(0)!), width, height));
    return drawn.get(key)!;
  };
}

let opened: Promise<StandInGlyphs> | undefined;

/** Loads the font engine and the font once. The function that it gives is synchronous. */
export function loadStandInGlyphs(): Promise<StandInGlyphs> {
  opened ??= openStandIn();
  return opened;
}
