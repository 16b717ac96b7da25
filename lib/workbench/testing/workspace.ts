import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';
import { disconnect } from '../db';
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

export const newWorkspace = () => newDatabase().then(newCast);

export const withOpenReview = async (options) => twoIndex(await newWorkspace(), options);
