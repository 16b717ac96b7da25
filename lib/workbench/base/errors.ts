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

/** Node's, PostgreSQL's and Prisma's codes for a database that is down, starting, out of reach or out of connections. */
const LOST =
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|08...|57P0[1-3]|53300|25P03|P100[128]|P1017|P2037|DatabaseNotReachable|ConnectionClosed|SocketTimeout)$/;
/** The driver has no code for a connection that ends under it. These words are its own, whatever the server's language. */
const ENDED = /^(Connection terminated|Client has encountered a connection error)/m;

/** The codes of an error and of those that it wraps. */
function codesOf(error: unknown): string[] {
  if (typeof error !== 'object' || !error) return [];
  const { name, code, syscall, kind, originalCode, cause, meta, driverAdapterError } = error as Record<string, unknown>;
  // A socket's file goes with its server.
  const own = [
    code === 'ENOENT' && (syscall === 'connect' || name === 'PrismaClientKnownRequestError') ? 'ECONNREFUSED' : code,
    kind,
    originalCode,
  ];
  return [...own.filter((each) => typeof each === 'string'), ...[cause, meta, driverAdapterError].flatMap(codesOf)];
}

export const isLostDatabase = (error: unknown): boolean =>
  error instanceof Error && (codesOf(error).some((code) => LOST.test(code)) || ENDED.test(error.message));

/** What to tell someone, where the fault is the database's and not Quorum's. */
export function databaseFault(error: unknown): string | undefined {
  if (codesOf(error).includes('53100'))
    return "The database's disk is full, and nothing is half stored. Make room on it, and try again.";
  return isLostDatabase(error)
    ? 'The connection to the database was lost, and nothing is half stored. Check that it is up, and try again.'
    : undefined;
}
