// Steps on the index of `twoIndex` once it is live: it holds A and B, 50 points each, and its working day is 10 March.
import { announce, approve } from '../../demo/decide-review';
import { documentText } from '../../files/document-text';
import { layOut } from '../../wording/announcements/layout';
import { openCorrection } from '../decisions/correction/stored-correction';
import { submitCorrection } from '../decisions/correction/submit-correction';
import { proposeEvent } from '../decisions/events/propose-event';
import { addIndex } from '../decisions/launch/add-index';
import { loadDraft } from '../decisions/rulebook/drafts';
import { castVote } from '../kinds/any-kind';
import { levelsOf } from '../record/indices/levels';
import { getIndex } from '../record/indices/stored-index';
import { getProposal, latestSubmission } from '../record/proposals/proposal';
import { setHoliday } from '../running/imports/enter-rows';
import { viewAgenda } from '../views/agenda';
import { listAnnouncements } from '../views/proposals/view-announcements';
import { viewProposal } from '../views/proposals/view-proposal';
import { viewPublication } from '../views/public/publications';
import { STRANGER } from '../views/public/reader';
import { trackerTable } from '../views/public/tracker-files';
import { importing, runAndRead, runApprovingAll } from './cast';
import { withOpenReview } from './workspace';

export const NO_REVIEWS = 'schedule: { months: [12] }';

export const live = (rules = '', tables = {}) =>
  withOpenReview({
    upTo: '2021-03-09',
    rules: `checks: { move: 25%, unchanged: 1000 }\n${rules}`,
    tables: { withholding: 'date,country,percent\n2021-01-01,US,0', ...tables },
  });

/** Each row is a date of March, and the closes of A, B and C. */
export const closes = (actor, ...rows) =>
  importing(actor, { prices: `date,A,B,C\n${rows.map((row) => `2021-03-${row}`).join('\n')}` });

/** B has had no close since the 9th, and the levels stand up to the 11th. The level of the 16th would wait for the committee. */
export async function withHalt(rules = '') {
  const cast = await live(`${NO_REVIEWS}\nhalts: { reviewEvery: 2, removeAfter: 5 }\n${rules}`);
  await closes(cast.analyst, '10,100,,100', '11,100,,100');
  await runApprovingAll(cast, 'two');
  return cast;
}

export const decide = async (cast, request, more = {}) =>
  approve(cast, await proposeEvent({ actor: cast.analyst, indexId: 'two', request, reason: 'A reason', ...more }));

export const levels = async (id = 'two', variant = 'NTR') =>
  (await levelsOf(await getIndex(id), variant))
    .filter(({ day }) => day >= '2021-03-08')
    .map(({ day, level }) => `${day.slice(8)} ${level}`);

export const closeExchange = (actor, date, kind = 'closed', exchange = 'XNYS') =>
  setHoliday({ actor, exchange, date, kind });

export const verbs = async (actor) => (await viewAgenda({ actor })).tasks.map(({ verb }) => verb);

export const correctionSheet = async (actor, scope, indexId = 'two') =>
  (await viewProposal({ actor, proposalId: (await openCorrection(indexId, scope)).id })).sheet;

export async function proposeCorrection(actor, restate, scope, indexId = 'two') {
  const { id: proposalId } = await openCorrection(indexId, scope);
  const { correctionFingerprint: fingerprint } = await viewProposal({ actor, proposalId });
  return { proposalId, hash: await submitCorrection({ actor, proposalId, fingerprint, restate, reason: 'A reason' }) };
}

export const settle = async (cast, ...how) => approve(cast, (await proposeCorrection(cast.analyst, ...how)).proposalId);

/** Publishes every announcement that is a draft, and gives what each states. */
export async function announceAll(cast) {
  const stated = [];
  for (const { slug } of (await listAnnouncements({ actor: cast.analyst })).filter(
    ({ status }) => status === 'draft',
  )) {
    await announce(cast, slug);
    stated.push(layOut((await viewPublication({ slug })).facts, 'en').statement);
  }
  return stated;
}

export async function addOwn({ analyst }, yaml, liveDate = '2021-03-08') {
  const id = await addIndex({ actor: analyst, family: await loadDraft(yaml), liveDate });
  return runAndRead(id);
}

const COMMON = 'currency: USD\ncalendar: XNYS\nstart: { date: 2021-03-01, level: 100 }\ndecimals: { level: 2 }';
export const LIST_INDEX = `kind: committee-list\nid: list\nname: List\n${COMMON}\nvariants: [GTR]\nformula: divisor\ncompositions: list`;
export const OVERLAY = `kind: long-short\nid: over\nname: Overlay\n${COMMON}\nrate: { series: RATE }\ndayCount: calendar/360
legs: [{ underlying: { index: two }, weight: 1 }]\nreset: { day: 28, roll: following, lag: 0 }`;

/** The members vote in turn, until it is decided. */
export async function voteOn(
  { members },
  proposalId,
  choice = 'approve',
  reason = choice === 'approve' ? undefined : 'It is wrong.',
) {
  const { hash, policy } = await latestSubmission(proposalId);
  for (const actor of members.filter(({ id }) => policy.electorate.includes(id)))
    if ((await castVote({ actor, hash, choice, reason })) !== 'open') return;
}

export const statusOf = async (proposalId) => (await getProposal(proposalId)).status;

export const standing = async (actor, proposalId) => (await viewProposal({ actor, proposalId })).proposal;

export const textOf = async (file) => (await documentText(file)).replace(/\s+/g, ' ');

/** The rows of a file for trackers, with only some of its columns. */
export async function trackerRows(file, columns, day) {
  const { header, rows } = await trackerTable({ reader: STRANGER, indexId: 'two', file, day });
  return rows.map((row) =>
    columns
      .split(' ')
      .map((name) => row[header.indexOf(name)])
      .join(' '),
  );
}
