import { expect, test } from 'vitest';
import { castVote } from '../kinds/any-kind';
import { person, REVIEW, submit } from '../testing/cast';
import { live, NO_REVIEWS } from '../testing/live';
import { newWorkspace, withOpenReview } from '../testing/workspace';
import { viewCompanyHistory } from './data/company-history';
import { viewFirstSteps } from './data/coverage';
import { viewComparison } from './indices/comparison';
import { viewJourney } from './reviews/journey';
import { viewDecision } from './reviews/view-decision';
import { search } from './search';

test('search and a company’s history show each person only the decisions that they may see', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12' });
  await submit(cast.analyst);
  const [outsider, admin] = [await person('Otto', ['member'], ['Another Committee']), await person('Admin', ['admin'])];
  const found = async (actor, query) => (await search({ actor, query })).map(({ title }) => title).join();
  const told = async (actor, id) => (await viewCompanyHistory({ actor, id })).events.map(({ what }) => what).join();
  expect([
    await found(cast.members[0], 'two'),
    await found(outsider, 'two'),
    await found(outsider, 'gam'),
    await found(admin, 'gam'),
  ]).toEqual(['Indices,Decisions', 'Indices', 'Companies', '']);
  expect([
    await told(cast.analyst, 'A'),
    await told(cast.analyst, 'B'),
    await told(cast.analyst, 'C'),
    await told(outsider, 'C'),
  ]).toEqual(['', 'Proposed for deletion', 'Proposed for addition at 50.00%', '']);
});

test("a review's steps say who is next, and its decision why a company joins now", async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12' });
  const {
    analyst: actor,
    members: [ann],
  } = cast;
  const line = async (who) => {
    const { steps, next } = await viewJourney({ actor: who, ...REVIEW });
    return [steps.find(({ state }) => state === 'next').name, next?.verb, next?.mine ? 'me' : next?.who].join();
  };
  expect([await line(actor), await line(ann)]).toEqual([
    'Submission,Prepare and submit,me',
    'Submission,Prepare and submit,An analyst',
  ]);
  expect((await viewDecision({ actor, ...REVIEW })).background.whyNow.get('C')).toBe(
    'Its rank by market cap rose from 3 on 22 Feb 2021 to 2 (USD 10,000 to 25,000), within the best 2.',
  );
  const hash = await submit(actor);
  await castVote({ actor: ann, hash, choice: 'approve' });
  expect([await line(ann), await line(cast.members[1])]).toEqual(['Vote,Vote,Ben and Cem', 'Vote,Vote,me']);
  await castVote({ actor: cast.members[1], hash, choice: 'approve' });
  expect(await line(actor)).toBe('Announcement,Announce,me');
});

test('a comparison takes the common days, and refuses a series that has no returns', async () => {
  const { analyst: actor } = await live(NO_REVIEWS, {
    series:
      'date,series,value\n2021-03-02,MARK,50\n2021-03-06,MARK,1\n2021-03-08,MARK,55\n2021-03-02,RATE,0.5\n2021-03-03,RATE,-0.1',
  });
  const against = (name) => viewComparison({ actor, indexId: 'two', against: `series:${name}` });
  expect((await against('MARK')).comparison).toMatchObject({
    points: [
      ['2021-03-02', 100, 100],
      ['2021-03-08', 100, 110],
    ],
    cautions: [expect.any(String), expect.stringContaining('up to 8 Mar 2021')],
  });
  expect((await against('RATE')).problem).toContain('not always above 0');
});

test('a first step is offered only to someone who can take it', async () => {
  await newWorkspace();
  expect((await viewFirstSteps({ actor: await person('Admin', ['admin']) })).map(({ path }) => path)).toEqual([
    '/people',
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});
