import { randomBytes } from 'node:crypto';
import { authorize, type Actor } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { forbidden, invalid, notFound, unknownCaller } from '../base/errors';
import { sha256 } from '../base/hash';

export const SCOPES = ['indices:read', 'data:write', 'quotes:write', 'metrics:read'] as const;
export type Scope = (typeof SCOPES)[number];

export interface ApiKey {
  id: string;
  name: string;
  scopes: Scope[];
}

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
    if (scopes.length === 0) throw invalid('Choose at least one thing that the key may do.');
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

const known = (scopes: readonly string[]): Scope[] => SCOPES.filter((scope) => scopes.includes(scope));

export async function listApiKeys({ actor }: { actor: Actor }): Promise<(ApiKey & { createdAt: string })[]> {
  authorize(actor, 'manage API keys');
  const keys = await db().apiKey.findMany({ where: { revokedAt: null }, orderBy: { createdAt: 'asc' } });
  return keys.map(({ id, name, scopes, createdAt }) => ({
    id,
    name,
    scopes: known(scopes),
    createdAt: createdAt.toISOString(),
  }));
}

/** Read on every request, so that revoking a key holds at once. */
export async function findApiKey(token: string): Promise<ApiKey> {
  const key = await db().apiKey.findFirst({ where: { tokenHash: sha256(token), revokedAt: null } });
  if (!key) throw unknownCaller('This API key is unknown, or has been revoked.');
  return { id: key.id, name: key.name, scopes: known(key.scopes) };
}

export function authorizeKey(key: ApiKey | undefined, scope: Scope): asserts key is ApiKey {
  if (!key) throw unknownCaller(`Send an API key with the scope ${scope}, as "Authorization: Bearer KEY".`);
  if (!key.scopes.includes(scope)) throw forbidden(`This key lacks the scope ${scope}.`);
}
