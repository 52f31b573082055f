import {
  closeSync,
  type Dirent,
  existsSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { LcdError } from '../errors.js';
import { fileFailure } from '../files/failure.js';
import { findInAnyCase, GLOB, isWithin, realPath, relativePath, searchedFolder } from '../files/paths.js';
import { hasPictureExtension, SNIFF_BYTES, sniffPicture } from '../image/sniff.js';
import { LIMITS } from '../limits.js';
import { formatCount } from '../units.js';

export interface FoundFile {
  /** Absolute. */
  file: string;
  /** Its path below the folder that was searched, with forward slashes. Its name in C comes from this. */
  below: string;
}

export interface Search {
  cwd: string;
  /** Never entered, unless it is itself the folder to search. */
  outFolder: string;
  /** The files that an earlier pack wrote into a folder, given the names of all that are there. */
  outputsIn(folder: string, names: readonly string[]): ReadonlySet<string>;
  /** False for a path to search, or a link met on the way, that must be left alone. */
  allows(path: string): boolean;
}

/** Hidden files (`.DS_Store`, `._*`), editors' backups, and what systems and package managers leave. */
const JUNK = /^\.|^~\$|~$|\.(bak|orig|tmp)$|^(Thumbs\.db|__MACOSX|\$RECYCLE\.BIN|@eaDir|node_modules)$/i;

function holdsPicture(file: string): boolean {
  const head = Buffer.alloc(SNIFF_BYTES);
  try {
    const descriptor = openSync(file, 'r');
    try {
      return sniffPicture(head.subarray(0, readSync(descriptor, head))) !== undefined;
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Nothing says that it is a picture.
    return false;
  }
}

class Finder {
  readonly files = new Map<string, FoundFile>();
  readonly folders: string[] = [];
  private readonly linkedFolders = new Set<string>();
  private readonly realOut: string;

  constructor(private readonly search: Search) {
    this.realOut = realPath(search.outFolder);
  }

  add(file: string, below: string): void {
    if (!this.files.has(file)) this.files.set(file, { file, below });
    if (this.files.size > LIMITS.pictures) {
      throw new LcdError(
        `there are more than ${formatCount(LIMITS.pictures)} pictures, the limit for one build`,
        `Check that ${relativePath(this.search.cwd, dirname(file))} is meant to be searched.`,
      );
    }
  }

  /** `above` holds the real paths of this folder and of those that led to it. */
  walk(folder: string, below: string, above: readonly string[], wanted: (below: string) => boolean): void {
    this.folders.push(folder);
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      throw fileFailure('read', relativePath(this.search.cwd, folder), error);
    }
    const ours = this.search.outputsIn(
      folder,
      entries.map((entry) => entry.name),
    );
    const stem = folder.endsWith(sep) ? folder : folder + sep;
    for (const entry of entries) {
      const { name } = entry;
      if (JUNK.test(name) || ours.has(name)) continue;
      const [file, path] = [stem + name, below + name];
      const linked = entry.isSymbolicLink();
      if (linked && !this.search.allows(file)) continue;
      // A dead link with a picture's name is taken, so that reading it fails by name.
      const kind = linked && existsSync(file) ? statSync(file) : entry;
      if (kind.isDirectory()) {
        const real = linked ? realpathSync.native(file) : join(above.at(-1)!, name);
        if (real === this.realOut) continue;
        if (linked && (this.linkedFolders.has(real) || above.some((each) => isWithin(real, each)))) continue;
        if (linked) this.linkedFolders.add(real);
        this.walk(file, `${path}/`, [...above, real], wanted);
      } else if (kind.isFile() || kind.isSymbolicLink()) {
        if (wanted(path) && (hasPictureExtension(name) || holdsPicture(file))) this.add(file, path);
      }
    }
  }
}

/**
 * The pictures in these folders, files and globs (Windows shells leave `*.bmp` to the program), and
 * the folders that were looked into. `missing` has the index of each path that leads nowhere.
 */
export async function findPictures(
  paths: readonly string[],
  search: Search,
): Promise<{ files: FoundFile[]; folders: string[]; missing: number[] }> {
  const finder = new Finder(search);
  const missing: number[] = [];
  for (const [index, typed] of paths.entries()) {
    const path = resolve(search.cwd, typed);
    const start = searchedFolder(path);
    if (!search.allows(start)) continue;
    const isGlob = GLOB.test(path) && !findInAnyCase(path);
    if (!existsSync(start)) missing.push(index);
    else if (!statSync(start).isDirectory()) finder.add(start, basename(start));
    else {
      const pattern = path.slice(start.length + 1).replaceAll(sep, '/');
      const wanted = isGlob ? (await import('picomatch')).default(pattern, { nocase: true }) : () => true;
      const before = finder.files.size;
      finder.walk(start, '', [realpathSync.native(start)], (below) => wanted(below));
      if (isGlob && finder.files.size === before) missing.push(index);
    }
  }
  return { files: [...finder.files.values()], folders: finder.folders, missing };
}
