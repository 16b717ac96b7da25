import { execFileSync } from 'node:child_process';
import { describe, expect, test, vi } from 'vitest';
import { inventMarket } from '../demo/invent-market';
import { calculate, fixed, Market, startingOn } from '../engine';
import { readMarket } from '../files/market-folder';
import { loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { audit } from './base/audit';
import { migrate } from './base/database/migrate';
import { change, db } from './base/db';
import { ensureWorkspace } from './base/workspace';
import { addIndex } from './decisions/launch/add-index';
import { findPerson } from './people/find-people';
import { acceptInvitation, firstAdminLink, invitePerson } from './people/invitations';
import { listPeople, setRoles } from './people/people';
import { checkCredentials, demoAccounts } from './people/sign-in';
import { levelsOf } from './record/indices/levels';
import { queueRun } from './record/indices/runs';
import { findIndices, getIndex } from './record/indices/stored-index';
import { loadMarket } from './record/market/load-market';
import { requestRun } from './running/daily/request-run';
import { runIndex } from './running/daily/run-index';
import { importMarket } from './running/imports/import-market';
import { importing, person, pricesUpTo, REVIEW, runAndRead, runApprovingAll, submit } from './testing/cast';
import { newDatabase, newWorkspace, sql, withOpenReview } from './testing/workspace';
import { viewAgenda } from './views/agenda';
import { readAuditTrail } from './views/evidence/audit-trail';
import { listPublicIndices } from './views/public/indices';
import { viewPool } from './views/reviews/view-pool';

describe('the record', () => {
  test('the database refuses to update, delete or truncate audit rows, levels and the rest', async () => {
    await submit((await withOpenReview()).analyst);
    const before = await db().auditEntry.findMany();
    const columns = {
      AuditEntry: 'summary',
      Level: 'level',
      Price: 'close',
      Submission: 'hash',
      Vote: 'reason',
      RulebookVersion: 'hash',
    };
    for (const [table, column] of Object.entries(columns)) {
      for (const statement of [
        `UPDATE "${table}" SET ${column} = ${column}`,
        `DELETE FROM "${table}"`,
        `TRUNCATE "${table}" CASCADE`,
      ]) {
        await expect(sql(statement)).rejects.toThrow('cannot be updated or deleted');
      }
    }
    expect(await db().auditEntry.findMany()).toEqual(before);
  });

  test('the chain shows an entry that was altered with the triggers off', async () => {
    const { analyst: actor } = await withOpenReview({ tampering: true });
    expect((await readAuditTrail({ actor })).brokenAt).toBeUndefined();
    await sql(
      `SET session_replication_role = replica; UPDATE "AuditEntry" SET "actorName" = 'Someone else' WHERE number = 3`,
    );
    expect((await readAuditTrail({ actor })).brokenAt).toBe(3);
  });

  test('a change that fails leaves neither its audit entry nor its job', async () => {
    const { analyst } = await withOpenReview();
    const counts = async () => [await db().auditEntry.count(), (await sql('SELECT id FROM pgboss.job')).length];
    const [entries, jobs] = await counts();
    const work = async () => {
      await audit(analyst, { action: 'test', summary: 'Tested' });
      await queueRun('two');
    };
    await expect(change(() => work().then(() => Promise.reject(new Error('Crash'))))).rejects.toThrow('Crash');
    expect(await counts()).toEqual([entries, jobs]);
    await change(work);
    expect(await counts()).toEqual([entries + 1, jobs + 1]);
  });
});

describe('migrations', () => {
  test('apply once, even from two processes, and give the schema that Prisma describes', async () => {
    await newDatabase('template0');
    await Promise.all([migrate(process.env.DATABASE_URL), migrate(process.env.DATABASE_URL)]);
    const args = [
      'node_modules/prisma/build/index.js',
      'migrate',
      'diff',
      '--from-config-datasource',
      '--to-schema',
      'prisma/schema.prisma',
    ];
    expect(execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' })).toContain('No difference');
  });

  test('refuse a workspace from a later version', async () => {
    await newDatabase();
    await sql(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '99990101000000_later', now())`,
    );
    await expect(migrate(process.env.DATABASE_URL)).rejects.toThrow('later version');
  });
});

describe('imports', () => {
  test('add only what is new, and keep what they supersede', async () => {
    const { analyst } = await withOpenReview();
    expect(await importing(analyst, { prices: pricesUpTo('2021-03-31') })).toMatchObject([{ added: 0, changed: 0 }]);
    expect(await db().import.count()).toBe(1);

    expect(await importing(analyst, { prices: 'date,id,close\n2021-03-01,A,100.0\n2021-03-02,A,0.050' })).toMatchObject(
      [{ read: 2, added: 0, changed: 1 }],
    );
    expect((await loadMarket()).market.listing('A').closeBefore('2021-03-03').toFixed()).toBe('0.05');
    expect(await db().price.count({ where: { securityId: 'A', day: new Date('2021-03-02') } })).toBe(2);
    expect((await levelsOf(await getIndex('two'), 'NTR'))[1]).toEqual({ day: '2021-03-02', level: '100.00' });
  });

  test('with an error store nothing', async () => {
    const { analyst } = await newWorkspace();
    const tables = {
      securities: 'id,name,currency,exchange,country\nA,A,USD,XNYS,US',
      prices: 'date,id,close\n2021-03-01,A,-1',
    };
    await expect(importing(analyst, tables)).rejects.toThrow('prices.csv, row 2, column close');
    expect([await db().import.count(), await db().marketRow.count()]).toEqual([0, 0]);
  });

  test('keep awkward text as it is, and replace a list as a whole', async () => {
    const { analyst } = await newWorkspace();
    const list = (...ids) => `date,index,id,shares\n${ids.map((id) => `2021-03-01,own,${id},1`).join('\n')}`;
    const securities = `id,name,currency,exchange,country\n\\N,"Tab\tand ""東京""\n\\.",USD,XNYS,US\nB,B,USD,XNYS,US`;
    await importing(analyst, { securities, prices: 'date,id,close\n2021-03-01,\\N,5', compositions: list('\\N', 'B') });
    await importing(analyst, { compositions: list('B') });
    const { market } = await loadMarket();
    expect([market.listing('\\N').security.name, market.listing('\\N').firstCloseDay]).toEqual([
      'Tab\tand "東京"\n\\.',
      '2021-03-01',
    ]);
    expect(market.listsOf('own').rows[0].rows).toHaveLength(1);
  });
});

describe('runs', () => {
  test('label what lies before the live date, and store each day once however many run', async () => {
    const { analyst } = await withOpenReview({ upTo: '2021-03-05' });
    expect(await listPublicIndices()).toEqual([]);
    await importing(analyst, { prices: pricesUpTo('2021-03-09') });
    await Promise.all([runIndex({ indexId: 'two' }), runIndex({ indexId: 'two' })]);
    const levels = await db().level.findMany({ orderBy: { day: 'asc' } });
    expect(levels.map(({ backTested }) => backTested)).toEqual([true, true, true, true, true, false, false]);
    expect(await listPublicIndices()).toHaveLength(1);
  });

  test('stop where the rules cannot be met, and go on once the data is there', async () => {
    const { analyst } = await withOpenReview({
      tables: { actions: 'ex_date,id,type,amount\n2021-03-04,A,cash_dividend,1' },
    });
    expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-03', run: { status: 'stopped' } });
    expect((await viewAgenda({ actor: analyst })).troubles[0].message).toContain('no withholding tax rate for US');
    await importing(analyst, { withholding: 'date,country,percent\n2021-01-01,US,30' });
    expect((await runAndRead()).lastDay).toBe('2021-03-12');
  });

  test('an index that the data cannot start is not added', async () => {
    const { analyst: actor } = await withOpenReview();
    await expect(addIndex({ actor, family: loadShippedRulebook('us-500'), liveDate: '2021-03-08' })).rejects.toThrow(
      'move the start date',
    );
    expect(await findIndices()).toHaveLength(1);
  });

  test('with every review approved, an overlay and its baskets have the levels of the rules alone', async () => {
    const cast = await newWorkspace();
    const files = inventMarket({ from: '2020-01-02', to: '2021-04-30' });
    await importMarket({ actor: cast.analyst, source: 'invented', files });
    const family = startingOn(loadShippedRulebook('euro-premia'), '2020-10-01');
    await addIndex({ actor: cast.analyst, family, liveDate: '2021-01-04' });

    expect((await runAndRead('euro-premia')).run.message).toBe('Waiting for the Euro Premia Long Basket.');
    for (const { id } of family.dependencies) await runApprovingAll(cast, id);
    const alone = calculate(family, new Market(await readMarket(files)));
    expect(await levelsOf(await runAndRead('euro-premia'), 'ER')).toEqual(
      Array.from(alone, ({ result }) => ({ day: result.day, level: fixed(result.level, 3) })),
    );
  });
});

describe('people', () => {
  const tokenOf = (link) => link.split('/').at(-1);
  const password = 'a long enough password';

  test('the first link makes the admin once, who invites the others', async () => {
    await newDatabase();
    await ensureWorkspace({ demo: false });
    const stale = tokenOf(await firstAdminLink());
    const joining = { token: tokenOf(await firstAdminLink()), name: 'Root', email: 'Root@Example.test', password };
    await expect(acceptInvitation({ ...joining, token: stale })).rejects.toThrow('expired or has been used');
    await expect(acceptInvitation({ ...joining, password: 'short' })).rejects.toThrow('at least 12');
    const results = await Promise.allSettled([
      acceptInvitation(joining),
      acceptInvitation({ ...joining, email: 'twin@example.test' }),
    ]);
    expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(await firstAdminLink()).toBeUndefined();

    const actor = await findPerson(results.find(({ value }) => value).value);
    const token = tokenOf(
      await invitePerson({ actor, email: 'ann@example.test', roles: ['analyst'], committeeIds: [] }),
    );
    const id = await acceptInvitation({ token, name: 'Ann', email: 'someone-else@example.test', password });
    expect(await checkCredentials({ email: ' ANN@example.test', password })).toBe(id);
    expect(await checkCredentials({ email: 'ann@example.test', password: `${password}!` })).toBeUndefined();
    expect(
      JSON.stringify([await db().user.findMany(), await db().invitation.findMany(), await db().auditEntry.findMany()]),
    ).not.toMatch(new RegExp(`${password}|${token}`));
    await expect(setRoles({ actor, userId: actor.id, roles: ['analyst'], committeeIds: [] })).rejects.toThrow(
      'needs one',
    );
  });

  test('one-click accounts exist only in a demo on loopback', async () => {
    await newWorkspace();
    vi.stubEnv('QUORUM_LOOPBACK', 'yes');
    expect(await demoAccounts()).toEqual([]);
    await db().workspace.updateMany({ data: { demo: true } });
    await db().user.updateMany({ where: { name: 'Ben' }, data: { email: 'member@demo.invalid' } });
    // Someone who joined by single sign-on has no password either.
    expect(await demoAccounts()).toMatchObject([{ name: 'Ben' }]);
    vi.unstubAllEnvs();
    expect(await demoAccounts()).toEqual([]);
    expect(await checkCredentials({ email: 'ann@example.test', password: '' })).toBeUndefined();
  });

  test('each use case checks who is asking', async () => {
    const { analyst, members } = await withOpenReview();
    const people = {
      analyst,
      member: members[0],
      outsider: await person('Other', ['member'], ['Other']),
      oversight: await person('Eye', ['oversight']),
      admin: await person('Root', ['admin']),
    };
    const allowed = async (useCase) => {
      const names = [];
      for (const [name, actor] of Object.entries(people))
        if ((await useCase(actor).catch((error) => error))?.kind !== 'forbidden') names.push(name);
      return names.join(' ');
    };
    expect(await allowed((actor) => viewPool({ actor, ...REVIEW }))).toBe('analyst member oversight');
    expect(await allowed((actor) => submit(actor))).toBe('analyst member');
    expect(await allowed((actor) => importing(actor, {}))).toBe('analyst');
    expect(await allowed((actor) => requestRun({ actor }))).toBe('analyst');
    expect(
      await allowed((actor) => addIndex({ actor, family: loadShippedRulebook('us-500'), liveDate: '2021-03-08' })),
    ).toBe('analyst');
    expect(await allowed((actor) => readAuditTrail({ actor }))).toBe('analyst oversight');
    expect(await allowed((actor) => listPeople({ actor }))).toBe('admin');
    expect(
      await allowed((actor) => invitePerson({ actor, email: 'x@example.test', roles: ['admin'], committeeIds: [] })),
    ).toBe('admin');
  });
});
