import { randomBytes } from 'node:crypto';
import { authorize, type Actor } from '../access';
import { audit } from '../audit';
import { change, db } from '../db';
import { notFound } from '../errors';
import { sha256 } from '../hash';

export type Scope = 'quotes:write';

/** Returns the key, of which only the hash is kept. */
export function createApiKey({
  actor,
  name,
  scopes,
}: {
  actor: Actor;
  name: string;
  scopes: Scope[];
}): Promise<string> {
  return change(async () => {
    authorize(actor, 'manage API keys');
    const token = `qk_${randomBytes(32).toString('base64url')}`;
    const { id } = await db().apiKey.create({ data: { name, scopes, tokenHash: sha256(token) } });
    await audit(actor, { action: 'key.create', summary: `Created the API key “${name}”`, details: { id, scopes } });
    return token;
  });
}

export function revokeApiKey({ actor, id }: { actor: Actor; id: string }): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage API keys');
    const key = await db().apiKey.findFirst({ where: { id, revokedAt: null } });
    if (!key) throw notFound('There is no such key.');
    await db().apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
    await audit(actor, { action: 'key.revoke', summary: `Revoked the API key “${key.name}”`, details: { id } });
  });
}

export function listApiKeys({ actor }: { actor: Actor }): Promise<{ id: string; name: string }[]> {
  authorize(actor, 'manage API keys');
  return db().apiKey.findMany({
    where: { revokedAt: null },
    select: { id: true, name: true },
    orderBy: { createdAt: 'asc' },
  });
}

export const keyAllows = async (token: string, scope: Scope): Promise<boolean> =>
  (await db().apiKey.count({ where: { tokenHash: sha256(token), revokedAt: null, scopes: { has: scope } } })) > 0;
