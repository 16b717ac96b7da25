// For each kind of proposal: how a workspace comes to have one, and how it is put to the vote, the first time and again.
import { db } from '../base/db';
import { proposeAction } from '../decisions/action/propose-actions';
import { writeNotice } from '../decisions/announcement/write-announcement';
import { proposeDocument } from '../decisions/document/propose-document';
import { proposeEvent } from '../decisions/events/propose-event';
import { proposeLaunch } from '../decisions/launch/propose-launch';
import { proposeListing } from '../decisions/listing/propose-listing';
import { proposePriceOverride } from '../decisions/price-override/propose-override';
import { assessCompany, carryOverVerdicts } from '../decisions/relevance/assess';
import { requestSignOff } from '../decisions/relevance/sign-off';
import { proposeRulebookChange } from '../decisions/rulebook/change-rules';
import { loadDraft } from '../decisions/rulebook/drafts';
import { proposeTheme } from '../decisions/theme/propose-theme';
import { proposeList } from '../decisions/theme-list/propose-list';
import { proposeRevocation } from '../kinds/any-kind';
import { backTested, REVIEW, submit } from './cast';
import { closes, decide, LIST_INDEX, live, NO_REVIEWS, proposeCorrection, withHalt } from './live';
import { doJobs } from './random-weeks/world';
import { withOpenReview } from './workspace';

const RULES = 'committee: { discretion: [act-on-exits] }';
const TEXTS = { en: 'A text', de: 'Ein Text' };
const reason = 'A reason';

const liveWith = (rules = NO_REVIEWS) => live(`${RULES}\n${rules}`);

const event = (request, prepare = liveWith) => ({
  prepare,
  submit: ({ analyst: actor }, follows) => proposeEvent({ actor, indexId: 'two', request, reason, follows }),
});

const idOf = async (kind) => (await db().proposal.findFirst({ where: { kind }, orderBy: { createdAt: 'desc' } })).id;

const correction = (scope, row) => ({
  async prepare() {
    const cast = await liveWith();
    await closes(cast.analyst, row);
    await doJobs();
    return cast;
  },
  submit: async ({ analyst }) => (await proposeCorrection(analyst, true, scope)).proposalId,
});

export const draftWith = (phrase, rest = {}) =>
  JSON.stringify({
    name: 'Water',
    threshold: 10,
    dueAfterMonths: 12,
    subThemes: [{ name: '', phrases: [{ any: [phrase], weight: 10 }] }],
    exclusions: [],
    examples: [],
    ...rest,
  });

export const THEMED = {
  upTo: '2021-03-12',
  rules: 'selection: { screens: [{ type: theme, theme: 3d-printing }] }',
  tables: { themes: 'date,theme,id,relevant\n2021-01-01,3d-printing,A,yes\n2021-01-01,3d-printing,B,yes' },
};

export const EVERY_KIND = {
  review: {
    prepare: () => withOpenReview({ upTo: '2021-03-12' }),
    submit: ({ analyst }) => submit(analyst).then(() => idOf('review')),
  },
  relevance: {
    async prepare() {
      const cast = await withOpenReview(THEMED);
      await carryOverVerdicts({ actor: cast.analyst, ...REVIEW });
      return cast;
    },
    submit: ({ analyst: actor }) => requestSignOff({ actor, ...REVIEW }).then(() => idOf('relevance')),
  },
  theme: {
    prepare: liveWith,
    submit: ({ analyst: actor }, follows) => proposeTheme({ actor, follows, draft: draftWith('pump') }),
  },
  theme_list: {
    async prepare() {
      const cast = await liveWith();
      await assessCompany({ actor: cast.analyst, themeId: '3d-printing', securityId: 'A', relevant: true, reason });
      return cast;
    },
    submit: ({ analyst: actor }, follows) => proposeList({ actor, follows, themeId: '3d-printing' }),
  },
  disruption: event({ event: 'disrupt', day: '2021-03-11' }),
  resumption: event({ event: 'resume', day: '2021-03-11' }, async () => {
    const cast = await liveWith();
    await decide(cast, { event: 'disrupt', day: '2021-03-10' });
    return cast;
  }),
  extraordinary: event({ event: 'remove', id: 'B', day: '2021-03-11' }),
  halt: event({ event: 'keep', id: 'B' }, () => withHalt(RULES)),
  termination: event({ event: 'end', day: '2021-03-11' }),
  rulebook: {
    prepare: liveWith,
    async submit({ analyst: actor }, follows) {
      const backTestId = await backTested(actor, ['count: 2', 'count: 3']);
      return proposeRulebookChange({ actor, backTestId, effectiveFrom: '2021-03-12', rationale: reason, follows });
    },
  },
  correction: correction('correction', '09,110,100,100'),
  back_test: correction('back_test', '03,110,100,100'),
  action: {
    prepare: liveWith,
    submit: ({ analyst: actor }, follows) =>
      proposeAction({ actor, follows, action: { id: 'A', type: 'cash_dividend', ex_date: '2021-03-12', amount: '1' } }),
  },
  price_override: {
    prepare: liveWith,
    submit: ({ analyst: actor }, follows) =>
      proposePriceOverride({ actor, follows, securityId: 'C', day: '2021-03-09', close: '101', reason }),
  },
  listing: {
    prepare: liveWith,
    submit: ({ analyst: actor }, follows) =>
      proposeListing({ actor, follows, indexId: 'two', private: true, identifiers: [] }),
  },
  document: {
    prepare: liveWith,
    submit: ({ analyst: actor }, follows) =>
      proposeDocument({
        actor,
        follows,
        indexId: 'two',
        title: 'Guideline',
        file: { name: 'guideline.pdf', bytes: Buffer.from('%PDF-1.4') },
      }),
  },
  launch: {
    prepare: () => live(NO_REVIEWS, { compositions: 'date,index,id,weight\n2021-03-01,list,A,1' }),
    submit: async ({ analyst: actor }, follows) =>
      proposeLaunch({ actor, follows, family: await loadDraft(LIST_INDEX), liveDate: '2021-03-08' }),
  },
  announcement: {
    prepare: liveWith,
    async submit({ analyst: actor }, proposalId) {
      const { slug } = (proposalId && (await db().announcement.findUnique({ where: { proposalId } }))) ?? {};
      await writeNotice({ actor, slug, indexId: 'two', effectiveDay: '2021-03-12', subject: TEXTS, texts: TEXTS });
      return idOf('announcement');
    },
  },
  revocation: {
    async prepare() {
      const cast = await liveWith();
      await decide(cast, { event: 'remove', id: 'B', day: '2021-03-11' });
      return cast;
    },
    submit: async ({ analyst: actor }) => proposeRevocation({ actor, proposalId: await idOf('extraordinary'), reason }),
  },
};
