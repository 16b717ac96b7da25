import { destination, pino, stdTimeFunctions } from 'pino';

/** Only what an error says of itself: its other fields can hold a query's values or a connection's password. */
const described = (error: unknown): object =>
  error instanceof Error
    ? { type: error.name, message: error.message, code: (error as NodeJS.ErrnoException).code, stack: error.stack }
    : { message: String(error) };

/** One JSON object to a line, on standard error. */
export const log = pino(
  {
    level: process.env.LOG_LEVEL ?? 'info',
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: described },
  },
  destination({ dest: 2, sync: true }),
);
