export type ErrorKind =
  'unknown-caller' | 'too-large' | 'too-many' | 'forbidden' | 'not-found' | 'invalid' | 'conflict';

/** A use case refuses. The message is for the person who asked, and says what to do. */
export class WorkbenchError extends Error {
  override readonly name = 'WorkbenchError';

  constructor(
    readonly kind: ErrorKind,
    message: string,
  ) {
    super(message);
  }
}

const maker =
  (kind: ErrorKind) =>
  (message: string): WorkbenchError =>
    new WorkbenchError(kind, message);

export const unknownCaller = maker('unknown-caller');
export const tooLarge = maker('too-large');
export const tooMany = maker('too-many');
export const forbidden = maker('forbidden');
export const notFound = maker('not-found');
export const invalid = maker('invalid');
export const conflict = maker('conflict');

/** The workspace cannot be opened or served. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

/** Errors whose message is all that a user needs. They go by name, because a bundler may load a class twice. */
export const isExpected = (error: unknown): error is Error =>
  error instanceof Error && ['CalculationError', 'InputError', 'WorkbenchError', 'SetupError'].includes(error.name);

/** However the driver or the client words it. */
const LOST =
  /Connection terminated|connection error|terminating connection|reach database|closed the connection|database system is|ECONNRE|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH/i;

/** A host name with several addresses fails with a code and no message. */
export const isLostDatabase = (error: unknown): boolean =>
  error instanceof Error && LOST.test(`${(error as NodeJS.ErrnoException).code} ${error.message}`);
