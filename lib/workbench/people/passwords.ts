import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { invalid } from '../base/errors';

/** One of the settings that OWASP recommends for scrypt: 64 MB, twice over. They are stored with each hash. */
const COST = { N: 2 ** 16, r: 8, p: 2 };
export const SHORTEST_PASSWORD = 12;

const derive = (password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> =>
  new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, { ...cost, maxmem: 2 ** 28 }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });

export async function hashPassword(password: string): Promise<string> {
  if (password.length < SHORTEST_PASSWORD)
    throw invalid(`Choose a password of at least ${SHORTEST_PASSWORD} characters.`);
  const salt = randomBytes(16);
  return [
    'scrypt',
    COST.N,
    COST.r,
    COST.p,
    salt.toString('base64'),
    (await derive(password, salt, COST)).toString('base64'),
  ].join('$');
}

/** It takes as long with no hash, so that timing does not tell which addresses have an account. */
export async function verifyPassword(password: string, stored: string | null | undefined): Promise<boolean> {
  if (!stored) return derive(password, Buffer.alloc(16), COST).then(() => false);
  const [, N, r, p, salt, key] = stored.split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
