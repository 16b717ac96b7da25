import { createHash } from 'node:crypto';
import { stringify } from 'safe-stable-stringify';

export const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** JSON with its keys in order: the same value gives the same text, also after the database has held it. */
export const canonical = (value: unknown): string => stringify(value) ?? 'null';

export const hashOf = (value: unknown): string => sha256(canonical(value));
