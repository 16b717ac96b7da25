import { destination, pino } from 'pino';

export const log = pino(
  { level: process.env.LOG_LEVEL ?? 'info', base: { pid: process.pid } },
  destination({ dest: 2, sync: true }),
);
