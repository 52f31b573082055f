import { LcdError } from '../errors.js';
import type { Build } from '../pack/build.js';
import type { Project } from '../project/project.js';
import { didYouMean } from '../schema/field.js';

/** The manifest's key for a screen that was typed in any letter case, unless that is a picture's exact name. */
export function screenNamed({ manifest }: Project, typed: string, built?: Build): string | undefined {
  const names = [...(manifest.screens?.keys() ?? [])];
  if (names.includes(typed)) return typed;
  if (built?.pictures.some(({ name }) => name === typed)) return undefined;
  return names.find((name) => name.toLowerCase() === typed.toLowerCase());
}

export function unknownName(typed: string, { manifest }: Project, { pictures }: Build): LcdError {
  const screens = [...(manifest.screens?.keys() ?? [])];
  return new LcdError(
    `there is no screen or picture "${typed}"`,
    didYouMean(typed, [...screens, ...pictures.map(({ name }) => name)]) ??
      (screens.length > 0 ? `The screens are ${screens.join(', ')}.` : 'The manifest has no "screens".'),
  );
}
