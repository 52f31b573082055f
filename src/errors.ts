/** A failure that the user can act on. The message says what and where; the hint says what to do. */
export class LcdError extends Error {
  override name = 'LcdError';

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** The call itself was wrong: a flag, an argument, or a combination of them. The CLI exits with 2. */
export class UsageError extends LcdError {
  override name = 'UsageError';
}

/** Several independent failures, reported in one run. */
export class ErrorList extends LcdError {
  constructor(readonly errors: readonly LcdError[]) {
    super(errors.map((error) => error.message).join('\n'));
  }
}

/** Throws whatever has been collected, if anything. */
export function throwAll(errors: readonly LcdError[]): void {
  const flat = errors.flatMap(errorsIn);
  if (flat.length > 1) throw new ErrorList(flat);
  if (flat[0]) throw flat[0];
}

export function errorsIn(error: LcdError): readonly LcdError[] {
  return error instanceof ErrorList ? error.errors : [error];
}

/** The same failure with the file, port or element that it concerns in front. Rethrows a fault of our own. */
export function about(subject: string, error: unknown): LcdError {
  if (!(error instanceof LcdError)) throw error;
  return new LcdError(`${subject}: ${error.message}`, error.hint);
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}
