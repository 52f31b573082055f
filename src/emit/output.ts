import type { Contents } from '../files/write.js';

/** A file to be written into the output folder. */
export interface OutputFile {
  name: string;
  contents: Contents;
}

/** What a feature (fonts, screens, strings) adds to Icon.h and Icon.c. */
export interface CSection {
  header: string[];
  source: string[];
  /** Each C name that it defines, with what the user would call its origin, so that a clash can name both. */
  names: [name: string, origin: string][];
}
