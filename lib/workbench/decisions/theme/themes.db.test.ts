import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { approve } from '../../../demo/decide-review';
import { loadRulebookText } from '../../../files/rulebooks/load-rulebook';
import { shippedVersions } from '../../../files/shipped-themes';
import { tableFile } from '../../../files/table-out';
import { db } from '../../base/db';
import { castVote } from '../../kinds/any-kind';
import { loadMarket } from '../../record/market/load-market';
import { latestSubmission } from '../../record/proposals/proposal';
import { runIndex } from '../../running/daily/run-index';
import { backTested, importing, pricesUpTo, REVIEW, submit, twoIndex } from '../../testing/cast';
import { draftWith, THEMED } from '../../testing/every-kind';
import { newWorkspace, tamper, withOpenReview } from '../../testing/workspace';
import { exportPack } from '../../views/evidence/export-pack';
import { readRegister } from '../../views/evidence/registers';
import { replayPack } from '../../views/evidence/replay-pack';
import { viewRelevance } from '../../views/reviews/view-relevance';
import { viewWeights } from '../../views/reviews/view-weights';
import { search } from '../../views/search';
import { viewTheme } from '../../views/themes/view-themes';
import { viewVerdicts } from '../../views/themes/view-verdicts';
import { addIndex } from '../launch/add-index';
import { assessCompany, carryOverVerdicts } from '../relevance/assess';
import { attachDocument } from '../relevance/documents';
import { requestSignOff } from '../relevance/sign-off';
import { runBackTest, viewBackTest } from '../rulebook/back-test';
import { proposeList } from '../theme-list/propose-list';
import { importVerdicts, verdictTable } from '../theme-list/verdict-file';
import { proposeTheme } from './propose-theme';

const DESCRIPTIONS = `id,name,description
A,Alpha,Alpha builds water treatment plants with membranes.
B,Beta,Beta makes water treatment chemicals and shoes.
C,Gamma,Gamma sells membranes for plants.
D,Delta,Delta is a start-up in water treatment.
E,Epsilon,Epsilon lends to households.`;
const themeId = 'water';
const ON_WATER = 'selection: { screens: [{ type: theme, theme: water }] }';
const judge = ({ analyst: actor }, securityId, relevant = true, exposure) =>
  assessCompany({ actor, themeId, securityId, relevant, reason: 'I read it', exposure });
const signOff = async (cast) => approve(cast, await proposeList({ actor: cast.analyst, themeId }));
const queue = async ({ analyst: actor }) => (await viewVerdicts({ actor, themeId })).entries;
const openIn = (entries) =>
  entries
    .flatMap(({ id, open }) => (open ? id : []))
    .sort()
    .join('');

async function withTheme(rest) {
  const cast = await newWorkspace();
  await importing(cast.analyst, {
    securities: 'id,name,currency,exchange,country\nA,Alpha,USD,XNYS,US\nB,Beta,USD,XNYS,US\nC,Gamma,USD,XNYS,US',
    descriptions: DESCRIPTIONS,
    prices: pricesUpTo('2021-03-05'),
  });
  await approve(
    cast,
    await proposeTheme({ actor: cast.analyst, draft: draftWith('water treatment', { examples: ['A'], ...rest }) }),
  );
  return cast;
}

test('verdicts from before any index serve its back-test, its weights and its review, and replay from its pack', async () => {
  const cast = await withTheme();
  const actor = cast.analyst;
  expect((await queue(cast)).map(({ id, open, unpriced, near }) => [id, open, !!unpriced, !!near]).sort()).toEqual([
    ['A', true, false, false],
    ['B', true, false, false],
    ['C', false, false, true],
    ['D', true, true, false],
  ]);
  await attachDocument({
    actor,
    securityId: 'A',
    day: '2021-02-01',
    title: 'Report',
    file: { name: 'report.txt', bytes: Buffer.from('Desalination earned most.') },
  });
  await expect(judge(cast, 'A', true, { share: '0.9' })).rejects.toThrow('fiscal year');
  await expect(judge(cast, 'B', true, { documentId: 1 })).rejects.toThrow('not among those of Beta');
  await judge(cast, 'A', true, { share: '0.9', fiscalYear: 2020, tier: 'pure play', documentId: 1, page: 4 });
  await judge(cast, 'B', true, { share: '0.3', fiscalYear: 2020 });
  await judge(cast, 'D');
  expect((await loadMarket()).market.data.fields).toBeUndefined();
  await signOff(cast);

  await twoIndex(cast, {
    upTo: '2021-03-12',
    rules: `${ON_WATER}\nweighting: { by: measure, of: { field: water-share }, caps: [] }`,
  });
  expect((await viewWeights({ actor, ...REVIEW })).analysis.lines.map(({ id, weight }) => [id, weight])).toEqual([
    ['A', '0.75'],
    ['B', '0.25'],
  ]);
  expect(await viewRelevance({ actor, ...REVIEW })).toMatchObject({ needsNoSignOff: true });
  await submit(actor);

  const id = await backTested(actor, ['name: Two Index', 'name: Water Index']);
  await runBackTest({ id });
  expect((await viewBackTest({ actor, id })).comparison.cautions).toEqual([
    '2 of the 4 places in its selections rest on a verdict that was given after that selection day.',
    expect.stringMatching(/^For 4 of the 4 places .* no date/),
  ]);
  const pack = await exportPack({ actor, indexId: 'two' });
  const files = unzipSync(pack.bytes);
  expect(Buffer.from(files['themes/water-v1.yaml']).toString()).toContain('water treatment');
  expect(Buffer.from(files['verdicts.csv']).toString()).toContain(
    'pure play, 90% of revenue in 2020, by “Report”, page 4',
  );
  expect((await replayPack(pack)).levels).toBeGreaterThan(0);
  const lines = await readRegister({ actor, register: 'discretion', indexId: 'two' });
  expect(lines.filter(({ summary }) => summary.startsWith('Judged')).map(({ approvedBy }) => approvedBy)).toEqual(
    Array(3).fill(cast.members[0].name),
  );
  const found = async (query) =>
    Object.fromEntries(
      (await search({ actor, query })).map(({ title, items }) => [title, items.map(({ name }) => name)]),
    );
  expect([await found('start-up'), await found('desalination')]).toEqual([
    { 'In descriptions': ['Delta'] },
    { 'In documents': ['Report'] },
  ]);
});

test("an open review keeps its version, one review's verdicts serve another, and an old verdict falls due", async () => {
  const cast = await withTheme({ dueAfterMonths: 1 });
  const actor = cast.analyst;
  await judge(cast, 'A', true, { tier: 'pure play' });
  await signOff(cast);
  await twoIndex(cast, { upTo: '2021-03-12', rules: ON_WATER });
  const family = loadRulebookText(
    `extends: us-500\nid: twin\nname: Twin\nstart: { date: 2021-03-01, level: 100 }\nchecks: { unchanged: 1000 }\nweighting: { by: equal, caps: [] }\n${ON_WATER}`,
  );
  await addIndex({ actor, family, liveDate: '2021-03-08' });
  await runIndex({ indexId: 'twin' });

  const draft = draftWith('membranes', { dueAfterMonths: 1 });
  await expect(proposeTheme({ actor, themeId, draft })).rejects.toThrow('Version 1 has been approved since');
  await expect(proposeTheme({ actor, draft })).rejects.toThrow('called water already');
  await approve(cast, await proposeTheme({ actor, themeId, draft, basedOn: 1 }));
  const { theme, entries } = await viewRelevance({ actor, ...REVIEW });
  expect([theme.version, openIn(entries), openIn(await queue(cast))]).toEqual([1, 'B', 'AC']);

  await assessCompany({ actor, ...REVIEW, securityId: 'B', relevant: true, reason: 'I read it' });
  await castVote({ actor: cast.members[0], hash: await requestSignOff({ actor, ...REVIEW }), choice: 'approve' });
  expect((await viewWeights({ actor, ...REVIEW, indexId: 'twin' })).analysis.summary.count).toBe(2);
  await submit(actor, { indexId: 'twin' });

  expect(await carryOverVerdicts({ actor, themeId })).toBe(2);
  await judge(cast, 'C', false);
  await signOff(cast);
  expect(openIn(await queue(cast))).toBe('');
  expect((await loadMarket()).market.data.fields.at(-1)).toMatchObject({
    id: 'A',
    field: 'water-tier',
    value: 'pure play',
    date: '2021-03-12',
  });
  await importing(actor, { prices: 'date,id,close\n2021-04-12,A,100' });
  expect(openIn(await queue(cast))).toBe('ABC');
});

test('a sign-off is outdated by a changed verdict, and is never by its author', async () => {
  const cast = await withTheme();
  await expect(signOff(cast)).rejects.toThrow('No verdict waits');
  await judge(cast, 'A');
  const { hash } = await latestSubmission(await proposeList({ actor: cast.analyst, themeId }));
  await expect(castVote({ actor: cast.analyst, hash, choice: 'approve' })).rejects.toThrow('You submitted this');
  await judge(cast, 'A', false);
  await expect(castVote({ actor: cast.members[0], hash, choice: 'approve' })).rejects.toThrow(/outdated|changed/);
  await signOff(cast);
  expect((await loadMarket()).market.data.themes.map(({ relevant }) => relevant)).toEqual([false, false]);
});

test('verdicts go out to a spreadsheet and come back, all or none, and never over a newer one', async () => {
  const cast = await withTheme();
  const actor = cast.analyst;
  const table = await verdictTable({ actor, themeId });
  const back = async (edits, format = 'xlsx') => {
    const rows = table.rows.map((row) => row.map((cell, i) => edits[row[0]]?.[table.header[i]] ?? cell));
    return importVerdicts({ actor, themeId, file: await tableFile({ ...table, rows }, format) });
  };
  const A = {
    relevant: 'yes',
    reason: '=Its business',
    tier: 'Pure Play',
    revenue_percent: '87.5',
    fiscal_year: '2020',
  };
  await expect(back({ A, B: { relevant: 'yes' }, D: { reason: 'Perhaps' } })).rejects.toThrow(
    /row \d: (Give the reason|Say whether)[^]*row \d: (Give the reason|Say whether)/,
  );
  expect(await db().assessment.count()).toBe(0);
  expect(await back({ A })).toMatch(/^Took 1 verdict\. 3 rows/);
  expect(await back({ A })).toMatch(/^Took 0 verdicts/);
  expect((await queue(cast)).find(({ id }) => id === 'A').verdict).toMatchObject({
    reason: '=Its business',
    exposure: { tier: 'pure play', share: '0.875', fiscalYear: 2020 },
  });
  await judge(cast, 'B');
  await expect(back({ B: { relevant: 'no', reason: 'Shoes' } })).rejects.toThrow(
    'has changed since this file was made',
  );
  const own = {
    name: 'mine.csv',
    bytes: Buffer.from('Ticker;Relevant;Grund;Umsatzanteil;Year\nD;ja;Wasser;12,5 %;2020'),
  };
  await importVerdicts({ actor, themeId, file: own });
  expect((await queue(cast)).find(({ id }) => id === 'D').verdict.exposure.share).toBe('0.125');
  await signOff(cast);
  const slips = {
    name: 'slips.csv',
    bytes: Buffer.from('id,relevant,reason,revenue_percent,fiscal_year\nA,yes,Again,,\nB,yes,Again,0.4,2020'),
  };
  expect(await importVerdicts({ actor, themeId, file: slips })).toMatch(
    /typed for a percentage: Beta\.\n.*lose the tier .*: Alpha\./,
  );
  const again = await tableFile(await verdictTable({ actor, themeId }), 'xlsx');
  expect(await importVerdicts({ actor, themeId, file: again })).toMatch(/^Took 0 verdicts/);
});

test('a workspace whose reviews began on an earlier shipped version stays on it until it approves another', async () => {
  const { analyst: actor } = await withOpenReview(
    JSON.parse(JSON.stringify(THEMED).replaceAll('3d-printing', 'nanotechnology')),
  );
  const view = () => viewTheme({ actor, themeId: 'nanotechnology' });
  expect((await view()).version).toBe(shippedVersions('nanotechnology').at(-1).version);
  await tamper('UPDATE "Review" SET "themeVersion" = NULL');
  expect(await view()).toMatchObject({ version: 1, newerShipped: 2 });
  expect((await viewRelevance({ actor, ...REVIEW })).theme.version).toBe(1);
});
