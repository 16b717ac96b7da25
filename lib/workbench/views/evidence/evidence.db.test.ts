import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { approve, approveAndAnnounce } from '../../../demo/decide-review';
import { folderWith, quorum } from '../../../testing/command';
import { OPERATOR } from '../../base/access';
import { FIRST_LINK, hashOfEntry } from '../../base/audit';
import { backUp, restore } from '../../base/database/backup';
import { db, disconnect } from '../../base/db';
import { sha256 } from '../../base/hash';
import { proposeAction } from '../../decisions/action/propose-actions';
import { openCorrection } from '../../decisions/correction/stored-correction';
import { submitCorrection } from '../../decisions/correction/submit-correction';
import { proposePriceOverride } from '../../decisions/price-override/propose-override';
import { amendReview } from '../../decisions/review/amend-review';
import { addComment } from '../../kinds/any-kind';
import { marketVersion } from '../../record/market/load-market';
import { withdrawImport } from '../../running/imports/withdraw-import';
import { importing, pricesUpTo, REVIEW, runAndRead, submit } from '../../testing/cast';
import { csvRows } from '../../testing/files';
import { newDatabase, sql, tamper, withOpenReview } from '../../testing/workspace';
import { viewProposal } from '../proposals/view-proposal';
import { levelHistory } from '../public/indices';
import { viewPublication } from '../public/publications';
import { STRANGER } from '../public/reader';
import { readAuditTrail } from './audit-trail';
import { exportPack } from './export-pack';
import { MANIFEST } from './pack-format';
import { readRegister } from './registers';
import { replayPack } from './replay-pack';
import { readEntries } from './stored-evidence';
import { verifyWorkspace } from './verify';

/** A review with an exception, a dividend, an overridden price that is restated, and a withdrawn import. */
async function withHistory() {
  const cast = await withOpenReview({
    tampering: true,
    upTo: '2021-03-12',
    rules: 'committee: { discretion: [amend-review] }',
    tables: { withholding: 'date,country,percent\n2021-01-01,US,30' },
  });
  const { analyst: actor, members } = cast;
  await amendReview({
    actor: members[2],
    ...REVIEW,
    amendment: { kind: 'include', securityId: 'B' },
    reason: 'It is about to grow.',
  });
  await approveAndAnnounce(cast, REVIEW, await submit(actor));
  await approve(
    cast,
    await proposeAction({ actor, action: { id: 'A', type: 'cash_dividend', amount: '2', ex_date: '2021-03-17' } }),
  );
  await importing(actor, { fx: 'date,base,quote,rate\n2021-06-01,EUR,USD,1.234' });
  await withdrawImport({ actor, importId: await marketVersion(), reason: 'Sent by mistake.' });
  await importing(actor, { prices: pricesUpTo('2021-03-24') });
  await runAndRead();
  await approve(
    cast,
    await proposePriceOverride({
      actor,
      securityId: 'A',
      day: '2021-03-23',
      close: '104',
      reason: 'The exchange corrected it.',
    }),
  );
  await runAndRead();
  const { id: proposalId } = await openCorrection('two');
  const { correctionFingerprint: fingerprint } = await viewProposal({ actor, proposalId });
  await submitCorrection({ actor, proposalId, restate: true, fingerprint, reason: 'It is material.' });
  await approve(cast, proposalId);
  await importing(actor, { prices: pricesUpTo('2021-03-31') });
  expect((await runAndRead()).lastDay).toBe('2021-03-31');
  return cast;
}

const verify = (options) => verifyWorkspace({ actor: OPERATOR, ...options });
const dump = async (url) => {
  const tables = await sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations' ORDER BY 1`,
    url,
  );
  return sql(
    tables
      .map(({ tablename }) => `SELECT '${tablename}' || own::text AS line FROM "${tablename}" AS own`)
      .join(' UNION ALL ') + ' ORDER BY 1',
    url,
  );
};

test('verify names whatever a superuser has altered', async () => {
  await withHistory();
  expect(await verify()).toMatchObject({ reviews: 1, levels: 31 });
  const source = process.env.DATABASE_URL.split('/').at(-1);
  const cases = [
    [
      `UPDATE "Price" SET close = 101 WHERE "securityId" = 'A' AND day = '2021-03-10'`,
      'In import 1, the closes of A no longer are as imported',
    ],
    [
      `UPDATE "MarketRow" SET "values" = "values" || '{"amount":"3"}' WHERE "table" = 'decided_actions'`,
      'the decided_actions table no longer is',
    ],
    [
      `UPDATE "Level" SET level = 100.01 WHERE day = '2021-03-10'`,
      /level of two NTR on 2021-03-10 is on record as 100.01 .* gives 100 /,
    ],
    [`DELETE FROM "Level" WHERE day = '2021-03-30'`, 'on 2021-03-30 is on record as none'],
    [
      `INSERT INTO "Level" SELECT "indexId", variant, day, 9, 1, divisor, "backTested", reasons, "marketVersion", "rulebookVersion" FROM "Level" WHERE day = '2021-03-30'`,
      'no audit entry records',
    ],
    [
      `UPDATE "Vote" SET choice = 'reject' WHERE at = (SELECT min(at) FROM "Vote")`,
      /The vote of Ann on “Two Index: March 2021 review” is not the one in audit entry \d+/,
    ],
    [`DELETE FROM "Vote" WHERE at = (SELECT min(at) FROM "Vote")`, 'The vote of Ann'],
    [`UPDATE "AuditEntry" SET reason = 'None' WHERE number = 4`, 'Audit entry 4 (“'],
    [`DELETE FROM "AuditEntry" WHERE number = 4`, 'Audit entry 4 is missing'],
    [`UPDATE "Submission" SET note = 'Other' WHERE content ? 'plan'`, 'is not as it was frozen'],
    [`UPDATE "RulebookVersion" SET content = content || '{"exits":"remove"}'`, 'Version 1 of the rulebook of two'],
    [`UPDATE "Index" SET "liveDate" = '2021-03-02'`, 'The live date of two'],
    [`UPDATE "Publication" SET texts = texts || '{"en":"Other"}'`, 'is not what was approved'],
    [`UPDATE "Proposal" SET status = 'withdrawn' WHERE kind = 'review'`, 'does not stand as the audit trail left it'],
    [
      `UPDATE "Checkpoint" SET states = jsonb_set(states, '{NTR,divisor}', '"7"') WHERE day = '2021-03-31'`,
      'composition of two at the close of 2021-03-31',
    ],
    [`UPDATE "StoredFile" SET bytes = bytes || 'x'`, 'The original of'],
  ];
  for (const [statement, named] of cases) {
    await disconnect();
    await newDatabase(source);
    await tamper(statement);
    await expect(verify(), statement).rejects.toThrow(named);
  }
});

test('a chain that is rewritten whole shows against the head on an announcement', async () => {
  await withHistory();
  const { chain } = await viewPublication({ slug: 'two-rebalance-2021-03-19' });
  await verify({ head: chain.head });
  let previousHash = FIRST_LINK;
  for (const entry of await readEntries()) {
    const hash = hashOfEntry({ ...entry, actorName: 'Someone', previousHash });
    await tamper(
      `UPDATE "AuditEntry" SET "actorName" = 'Someone', "previousHash" = '${previousHash}', hash = '${hash}' WHERE number = ${entry.number}; UPDATE "Publication" SET "chainHead" = '${hash}' WHERE "chainNumber" = ${entry.number}`,
    );
    previousHash = hash;
  }
  await verify();
  await expect(verify({ head: chain.head })).rejects.toThrow('rewritten');
});

test('a pack replays with no database, and an altered one does not, even with its manifest made to fit', async () => {
  const { analyst: actor } = await withHistory();
  const { name, bytes } = await exportPack({ actor, indexId: 'two', from: '2021-03-19', to: '2021-03-23' });
  const home = folderWith({ [name]: bytes });
  const { status, stdout, stderr } = await quorum(['replay', path.join(home, name)], {
    QUORUM_HOME: path.join(home, 'none'),
  });
  expect([status, readdirSync(home)], stderr).toEqual([0, [name]]);
  expect(csvRows(stdout).map(({ date, level }) => ({ day: date, level }))).toEqual(
    (await levelHistory({ reader: STRANGER, indexId: 'two', from: '2021-03-19', to: '2021-03-23' })).levels.map(
      ({ day, level }) => ({ day, level }),
    ),
  );
  expect(stderr).toContain(
    (await db().auditEntry.findFirst({ where: { action: 'evidence.export' } })).details.manifestHash,
  );

  const review = await replayPack(await exportPack({ actor, ...REVIEW }));
  expect(csvRows(review.tables.rebalances).map(({ id, weight }) => id + weight)).toEqual([
    'A0.33333333',
    'B0.33333333',
    'C0.33333333',
  ]);

  const altered = (pattern, was, now, fitting = true) => {
    const files = unzipSync(bytes);
    const file = Object.keys(files).find((each) => pattern.test(each));
    const packed = file.endsWith('.gz');
    const text = (packed ? gunzipSync(files[file]) : Buffer.from(files[file])).toString();
    expect(text).toContain(was);
    files[file] = (packed ? gzipSync : Buffer.from)(text.replace(was, now));
    const manifest = JSON.parse(Buffer.from(files[MANIFEST]));
    if (fitting)
      files[MANIFEST] = Buffer.from(
        JSON.stringify({ ...manifest, files: { ...manifest.files, [file]: sha256(files[file]) } }),
      );
    return replayPack({ name, bytes: Buffer.from(zipSync(files)) });
  };
  await expect(altered(/^levels.csv/, '2021-03-22', '2021-03-21', false)).rejects.toThrow(
    'levels.csv does not have the hash',
  );
  await expect(altered(/^levels.csv/, '2021-03-22', '2021-03-21')).rejects.toThrow(
    'levels.csv is not what the record gives',
  );
  await expect(altered(/imports\/1\/prices/, '03-10,A,100', '03-10,A,101')).rejects.toThrow(
    'level of two NTR on 2021-03-10',
  );
  await expect(altered(/imports\/1\/shares/, 'C,250', 'C,150')).rejects.toThrow('was approved with a weight of');
  await expect(altered(/^market\/prices/, '03-10,A,100', '03-10,A,101')).rejects.toThrow('market/prices.csv.gz is not');
  await expect(altered(/decisions\/review/, '"approve"', '"reject"')).rejects.toThrow('The vote of Ann');
  await expect(altered(/^rulebooks/, 'count: 2', 'count: 3')).rejects.toThrow('two-v1.yaml is not');
  await expect(altered(/audit.json/, '"Analyst"', '"Ann"')).rejects.toThrow('is not as it was written');
  await expect(replayPack({ name, bytes: bytes.subarray(0, 500) })).rejects.toThrow('not an evidence pack');
});

test('a pack for a past period holds nothing that was decided later', async () => {
  const { analyst: actor } = await withHistory();
  const pack = await exportPack({ actor, indexId: 'two', to: '2021-03-05' });
  expect(Object.keys(unzipSync(pack.bytes)).filter((name) => /decisions|announcements/.test(name))).toEqual([]);
  expect((await replayPack(pack)).levels).toBe(5);
});

test('the trail is filtered, and the registers hold each judgement and each input that was set aside', async () => {
  const { analyst: actor } = await withHistory();
  const trail = async (filter) => (await readAuditTrail({ actor, ...filter })).entries.map(({ summary }) => summary);
  expect(await trail({ person: 'Cem', indexId: 'two', kind: 'decisions' })).toEqual([
    'Proposed to add Beta in “Two Index: March 2021 review”',
  ]);
  expect(await trail({ to: '2020-01-01' })).toEqual([]);
  const reasons = async (register) =>
    (await readRegister({ actor, register })).map(({ reason, approvedBy }) => [reason, approvedBy]);
  expect(await reasons('discretion')).toEqual([
    ['It is material.', 'Ann and Ben'],
    ['The exchange corrected it.', 'Ann'],
    ['It is about to grow.', 'Ann and Ben'],
  ]);
  expect(await reasons('disregarded')).toEqual([
    ['The exchange corrected it.', 'Ann'],
    ['Sent by mistake.', undefined],
  ]);
});

test('a backup moves to the embedded database and back to a server, verifies, and equals its source', async () => {
  const { analyst: actor, members } = await withHistory();
  await addComment({
    actor,
    proposalId: (await db().proposal.findFirst()).id,
    text: 'Tab\t, line\n, \\. and 東京 \u2028.',
  });
  const [source, folder] = [process.env.DATABASE_URL, folderWith({})];
  const [first, second, embedded] = [
    path.join(folder, 'first'),
    path.join(folder, 'second'),
    { QUORUM_HOME: folderWith({}) },
  ];
  const run = async (args, env) => expect(await quorum(args, env)).toMatchObject({ status: 0 });
  await run(['backup', first], { DATABASE_URL: source });
  expect(statSync(first).mode & 0o777).toBe(0o600);
  await run(['restore', first], embedded);
  await run(['verify'], embedded);
  await run(['backup', second], embedded);
  expect(await quorum(['restore', first], embedded)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('never replaces'),
  });

  await disconnect();
  await newDatabase('template1');
  const text = gunzipSync(readFileSync(second)).toString();
  for (const damaged of [
    readFileSync(second).subarray(0, -30),
    gzipSync(text.replace('Alpha', 'Omega')),
    Buffer.from('text'),
  ]) {
    writeFileSync(first, damaged);
    await expect(restore(process.env.DATABASE_URL, first)).rejects.toThrow('not a whole Quorum backup');
  }
  await restore(process.env.DATABASE_URL, second);
  expect(await dump()).toEqual(await dump(source));
  await addComment({ actor: members[0], proposalId: (await db().proposal.findFirst()).id, text: 'It goes on.' });
  await verify();
  await expect(sql('DELETE FROM "Level"')).rejects.toThrow('cannot be updated or deleted');
});

test('a backup that is made during changes is of one moment', async () => {
  const { analyst: actor } = await withOpenReview({ tampering: true });
  const file = path.join(folderWith({}), 'backup');
  let busy = true;
  const writing = (async () => {
    for (let i = 0; busy; i++) await importing(actor, { series: `date,series,value\n2021-06-01,S${i},1` });
  })();
  await vi.waitFor(async () => expect(await marketVersion()).toBeGreaterThan(2), 30_000);
  await backUp(process.env.DATABASE_URL, file).finally(() => (busy = false));
  await writing;
  await disconnect();
  await newDatabase('template1');
  await restore(process.env.DATABASE_URL, file);
  expect((await verify()).imports).toBeGreaterThan(2);
});
