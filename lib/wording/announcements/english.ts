import { ACTION_NAMES, describeTerms, formatMoney, TREATMENT_SENTENCES } from '../actions';
import { formatDay, formatMoment, formatNumber, listed, plural } from '../format';
import { describeGuideline } from '../rulebook';
import { losesLevel, type AnnouncementFacts, type ExtraordinaryFigures } from './facts';
import type { Phrasebook } from './phrasebook';

function opening(facts: AnnouncementFacts): string {
  const { indexName: index, committee } = facts;
  switch (facts.kind) {
    case 'rebalance':
      return `The ${committee} has approved the ordinary rebalance of the ${index}.`;
    case 'action':
      return `The ${index} will be adjusted for the corporate actions below, as its rules require.`;
    case 'extraordinary':
      return `The ${committee} has decided on a change to the ${index} outside its ordinary reviews.`;
    case 'correction':
      return `The ${committee} has decided to restate the levels below, because data that they were calculated from has been corrected.`;
    case 'rulebook':
      return `The rules of the ${index} will change. Reason: ${facts.rationale}`;
    case 'consultation':
      return `We invite comments on a proposed change to the rules of the ${index}. Reason: ${facts.rationale}`;
    case 'move':
      return `A date that was announced for the ${index} cannot be kept.`;
    case 'disruption':
      return `The ${committee} has found that the market of the ${index} is disrupted.`;
    case 'resumption':
      return `The ${committee} has decided that the calculation of the ${index} resumes.`;
    case 'termination':
      return facts.byRule
        ? `The ${index} has ended, as its rules require.`
        : `It has been decided to end the ${index}.`;
    case 'revocation':
      return facts.of === 'consultation'
        ? `A change to the rules of the ${index}, on which we invited comments, is no longer proposed.`
        : `A decision that was announced for the ${index} is taken back.`;
    case 'notice':
      return '';
  }
}

function extraordinary({ event, day, leaver, newcomer }: ExtraordinaryFigures): string[] {
  const what = {
    remove: `${leaver?.name} is removed`,
    succeed: `${newcomer?.name} succeeds ${leaver?.name}`,
    relist: `${leaver?.name} moves to the listing ${newcomer?.name} (${newcomer?.id})`,
    recompose: 'The index gets the composition below',
    admit: `${newcomer?.name} is admitted, and all components are reweighted,`,
  }[event];
  const valued =
    leaver?.price === undefined ? [] : [`${leaver.name} is valued at ${formatMoney(leaver.currency, leaver.price)}.`];
  return [`${what} at the close of ${formatDay(day)}.`, ...valued];
}

function statements(facts: AnnouncementFacts): string[] {
  const day = formatDay(facts.effectiveDay);
  const atOpen = `effective at the open of ${day}`;
  switch (facts.kind) {
    case 'rebalance': {
      const { additions, deletions, selectionDay, phasedOver = 1 } = facts;
      const unchanged = additions.length + deletions.length === 0;
      const outcome = unchanged
        ? 'no company joins or leaves the index'
        : `there ${additions.length === 1 ? 'is' : 'are'} ${plural(additions.length, 'addition')} and ${plural(deletions.length, 'deletion')}`;
      return [
        `On the data of ${formatDay(selectionDay)}, ${outcome}.`,
        `The ${unchanged ? 'new weights' : 'changes'} are ${atOpen}${phasedOver > 1 ? `, and are phased in over ${phasedOver} calculation days` : ''}.`,
        ...(facts.steps ? [`The steps are at the closes of ${listed(facts.steps.map(formatDay))}.`] : []),
      ];
    }
    case 'action':
      return ['Each adjustment is effective at the open of its ex-date.'];
    case 'extraordinary':
      return [...extraordinary(facts), `The change is ${atOpen}.`];
    case 'correction':
      return [
        'The corrected levels replace the published ones, which stay on record.',
        ...facts.restatements.flatMap(({ name, backTestedUntil }) =>
          backTestedUntil
            ? `The back-test of the ${name}, up to ${formatDay(backTestedUntil)}, is calculated again.`
            : [],
        ),
        ...(losesLevel(facts) ? ['A day with no corrected level no longer has a level.'] : []),
      ];
    case 'rulebook':
      return [`Version ${facts.version} of the rulebook is ${atOpen}. Earlier levels do not change.`];
    case 'consultation':
      return [`Comments are taken until ${formatDay(facts.until)}. If it is approved, the change will be ${atOpen}.`];
    case 'move': {
      const [from, to] = [facts.from, facts.to].map(formatDay);
      if (facts.what === 'end') return [`There is no level for ${from}. The index ends with its level of ${to}.`];
      const what = facts.what === 'rebalance' ? 'rebalance' : 'extraordinary change';
      return [
        `The ${what} moves from the close of ${from} to the close of ${to}.`,
        `It is ${atOpen}${facts.until ? `, and its last step is on ${formatDay(facts.until)}` : ''}.`,
      ];
    }
    case 'disruption':
      return [`No level is published from ${day} until further notice.`];
    case 'resumption':
      return [
        ...(facts.tellsDisruption ? [`The market was disrupted from ${formatDay(facts.from)}.`] : []),
        `Levels are published again from ${day}${facts.lastPrices ? ', on the last prices where there are no new ones' : ''}.`,
        ...(facts.from < facts.effectiveDay ? [`The days since ${formatDay(facts.from)} have no level.`] : []),
      ];
    case 'termination':
      return [`Its last level is that of ${day}. Its history stays available.`];
    case 'revocation':
      // These had also said what stays as it is, which still holds.
      if (facts.of === 'rulebook')
        return [`The change of the rules does not take effect on ${day}. The rules stay as they are.`];
      if (facts.of === 'termination') return [`The index does not end on ${day}. It goes on being calculated.`];
      return [
        facts.of === 'consultation'
          ? 'The consultation is closed, and the rules stay as they are.'
          : 'What was announced does not take place.',
        `This no longer holds: “${facts.stated.en}”`,
      ];
    case 'notice':
      return [];
  }
}

export const ENGLISH: Phrasebook = {
  kinds: {
    rebalance: 'Ordinary rebalance',
    action: 'Corporate action',
    extraordinary: 'Extraordinary change',
    correction: 'Correction',
    rulebook: 'Rulebook change',
    consultation: 'Consultation',
    move: 'Change of date',
    disruption: 'Market disruption',
    resumption: 'Resumption',
    termination: 'Termination',
    revocation: 'Revocation',
    notice: 'Notice',
  },
  actions: ACTION_NAMES,
  words: {
    all: 'All announcements',
    erratum: 'Erratum',
    effective: 'Effective',
    allIndices: 'All indices',
    additions: 'Additions',
    deletions: 'Deletions',
    composition: 'New composition',
    company: 'Company',
    ticker: 'Ticker',
    targetWeight: 'Target weight',
    exDate: 'Ex-date',
    action: 'Action',
    terms: 'Terms',
    cancelled: 'Cancelled',
    weights: 'Weights',
    before: 'Before',
    after: 'After',
    date: 'Date',
    variant: 'Variant',
    published: 'Published',
    corrected: 'Corrected',
    basisPoints: 'Difference, basis points',
    changes: 'Changes to the rulebook',
    field: 'Field',
    supersedes: 'This erratum supersedes an earlier announcement',
    superseded: 'An erratum supersedes this announcement',
    revoked: 'This announcement is revoked',
    changed: 'A later announcement changes this one',
    overtakes: 'This changes an earlier announcement',
    supersededMark: 'Superseded',
    revokedMark: 'Revoked',
    changedMark: 'Changed since',
    rule: 'Rule',
    demo: 'Demo: the companies and figures are invented.',
    noRoundedChange: 'No rounded level changes, but the shares or the divisor do.',
  },
  opening,
  statements,
  terms: ({ action, currency, other }) => describeTerms(action, currency, other),
  treatments: TREATMENT_SENTENCES,
  changeOnPricesOf: (day) =>
    `Without the change and with it, after all that is decided until then, on the prices of ${formatDay(day)}`,
  indicativeAt: (day) => `Indicative, at the close of ${formatDay(day)}`,
  disclaimer: describeGuideline,
  publishedOn: (moment, zone) => `Published on ${formatMoment(moment, zone)}`,
  chain: (number) => `Head of the audit chain at publication, entry ${formatNumber(number)}`,
  page: (number, of) => `Page ${number} of ${of}`,
};
