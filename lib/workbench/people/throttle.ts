import { db } from '../base/db';
import { tooMany } from '../base/errors';
import { sha256 } from '../base/hash';
import { normalEmail } from './email';

const THROTTLE_MINUTES = 15;
/** An address gets more, because an office shares one. */
const TRIES = { account: 10, address: 50 };

export interface Attempt {
  purpose: 'sign-in' | 'reset';
  email: string;
  address?: string;
}

const keysOf = ({ purpose, email, address }: Attempt): [string, number][] => [
  ...(address ? [[`${purpose} from ${address}`, TRIES.address] as [string, number]] : []),
  [`${purpose} as ${sha256(normalEmail(email))}`, TRIES.account],
];

/** Counts a try before it is made, in the database, so that neither many at once nor many servers get more. */
export async function countAttempt(attempt: Attempt): Promise<void> {
  await db().$executeRaw`DELETE FROM "Attempt" WHERE since < now() - make_interval(mins => ${THROTTLE_MINUTES}::int)`;
  for (const [key, most] of keysOf(attempt)) {
    const [{ count }] = await db().$queryRaw<{ count: number }[]>`
      INSERT INTO "Attempt" VALUES (${key}, 1, now()) ON CONFLICT (key) DO UPDATE SET count = "Attempt".count + 1 RETURNING count`;
    if (count > most) throw tooMany(`There have been too many tries. Wait ${THROTTLE_MINUTES} minutes, and try again.`);
  }
}

/** After a right password: the account starts afresh, and the address gets this one try back. */
export async function forgiveAttempt(attempt: Attempt): Promise<void> {
  const keys = keysOf(attempt).map(([key]) => key);
  await db().attempt.deleteMany({ where: { key: keys.pop() } });
  await db().attempt.updateMany({ where: { key: { in: keys } }, data: { count: { decrement: 1 } } });
}
