import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';
import { OPERATOR } from '../base/access';
import { disconnect } from '../base/db';
import { verifyWorkspace } from '../views/evidence/verify';
import { newCast, twoIndex } from './cast';

export async function sql(text, url = process.env.DATABASE_URL) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/** Points this process at a new database: migrated, unless another template is named. */
export async function newDatabase(template = 'migrated') {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await sql(`CREATE DATABASE ${name} TEMPLATE ${template}`, inject('postgres'));
  process.env.DATABASE_URL = inject('postgres').replace(/postgres$/, name);
  onTestFinished(disconnect);
}

/** Whatever a test does through the use cases must leave a record that verifies. `tampering` is for those that go round them. */
export async function newWorkspace({ tampering = false } = {}) {
  await newDatabase();
  if (!tampering) onTestFinished(() => verifyWorkspace({ actor: OPERATOR }));
  return newCast();
}

/** As a superuser can: with the triggers off. */
export const tamper = (text) => sql(`SET session_replication_role = replica; ${text}`);

export const withOpenReview = async (options) => twoIndex(await newWorkspace(options), options);
