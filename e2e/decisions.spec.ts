import { expect, test } from '@playwright/test';
import { approve } from '../lib/demo/decide-review';
import { documentText } from '../lib/files/document-text';
import { proposeAction } from '../lib/workbench/decisions/action/propose-actions';
import { proposeEvent } from '../lib/workbench/decisions/events/propose-event';
import { componentsOf } from '../lib/workbench/record/indices/levels';
import { getIndex } from '../lib/workbench/record/indices/stored-index';
import { importing, newCast, pricesUpTo, twoIndex } from '../lib/workbench/testing/cast';
import { Server } from './server';
import {
  button,
  card,
  downloaded,
  expectAccessible,
  expectStatus,
  openTask,
  previewed,
  publishNow,
  signedInAs,
  visitor,
  vote,
} from './steps';

test.describe.configure({ mode: 'serial' });
const server = new Server();
let cast, analyst, ann, ben, cem;

test.beforeAll(async ({ browser }) => {
  await server.start();
  await server.connect();
  cast = await twoIndex(await newCast(), {
    upTo: '2021-03-12',
    rules: 'committee: { discretion: [act-on-exits] }',
    tables: { withholding: 'date,country,percent\n2021-01-01,US,15' },
  });
  [analyst, ann, ben, cem] = await Promise.all(
    [cast.analyst, ...cast.members].map((each) => signedInAs(browser, server, each)),
  );
});
test.afterAll(() => server.remove());

const unfold = (page, summary) => page.locator('summary', { hasText: summary }).click();

async function submitReviewAgain() {
  await analyst.reload();
  await unfold(analyst, 'Withdraw it');
  await analyst.getByLabel('Why it is withdrawn').fill('Once more.');
  await button(analyst, 'Withdraw').click();
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
}

test('a recusal lasts through the next submission, until its member ends it', async () => {
  await openTask(analyst, 'March 2021 review', 'Prepare and submit');
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
  await openTask(ann, 'March 2021 review', 'Vote');
  await vote(ann, 'Recuse', 'I hold Gamma.');
  await submitReviewAgain();

  await ann.goto('/');
  await expect(card(ann, 'Waiting for you')).toContainText('Nothing waits for you');
  await ann.goto(analyst.url());
  await expect(card(ann, 'The vote')).toContainText('had recused');
  await expect(button(ann, 'Approve')).toBeHidden();

  await unfold(ann, 'My conflict of interest has ended');
  await ann.getByLabel('Why it has ended').fill('I have sold it.');
  await button(ann, 'End my recusal').click();
  await expect(button(ann, 'End my recusal')).toBeHidden();
  await submitReviewAgain();
  await openTask(ann, 'March 2021 review', 'Vote');
  await expect(ann.getByText('Nothing in it has changed since you last voted, on submission 1')).toBeVisible();
  await unfold(ann, 'The whole story');
  await expect(ann.getByRole('main')).toContainText(/I hold Gamma.*Once more.*I have sold it/s);
  await expectAccessible(ann);
});

test('an announced removal is revoked by the committee, and the public is told', async ({ browser }) => {
  const request = { event: 'remove', id: 'A', day: '2021-03-16' };
  const proposalId = await proposeEvent({ actor: cast.analyst, indexId: 'two', request, reason: 'A bid' });
  await approve(cast, proposalId);

  await analyst.goto(`/proposals/${proposalId}`);
  await unfold(analyst, 'Revoke it');
  await analyst.getByLabel('Why it is revoked').fill('The bid has failed.');
  await button(analyst, 'Propose the revocation').click();
  await expect(card(analyst, 'What is decided')).toContainText('The level of 16 Mar 2021 waits');
  for (const member of [ben, cem]) {
    await openTask(member, 'Revocation', 'Vote');
    await vote(member, 'Approve');
  }
  await openTask(analyst, 'Revocation', 'Announce');
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
  await openTask(ben, 'Revocation', 'Approve the text');
  await vote(ben, 'Approve');
  await button(ben, 'Publish now').click();
  await expect(ben.getByRole('alertdialog')).toContainText('never taken back');
  await expectAccessible(ben);
  await button(ben, 'Not now').click();
  await expectStatus(ben, 'Approved');
  await publishNow(ben);
  await expectStatus(ben, 'Published');

  const stranger = await visitor(browser, server);
  await stranger.goto('/public/announcements/two-extraordinary-2021-03-17');
  await stranger.getByRole('link', { name: 'This announcement is revoked' }).click();
  await expect(stranger.getByRole('main')).toContainText('This no longer holds: “Alpha is removed');

  await importing(cast.analyst, { prices: pricesUpTo('2021-03-17') });
  await expect.poll(async () => (await getIndex('two')).lastDay).toBe('2021-03-17');
  await analyst.goto(`/proposals/${proposalId}`);
  await expectStatus(analyst, 'Revoked');
  expect((await componentsOf('two')).map(({ id }) => id)).toEqual(['A', 'B']);
});

test('a rejected action goes back to its author, and is amended and approved', async () => {
  const action = { id: 'A', type: 'special_dividend', ex_date: '2021-03-24', amount: '10' };
  await proposeAction({ actor: cast.analyst, action, note: 'From the notice of 17 March.' });
  await openTask(ben, 'Special dividend', 'Approve');
  await vote(ben, 'Reject', 'The notice says 1.00.');

  await analyst.goto('/');
  await expect(card(analyst, 'Waiting for you')).toContainText('Ben voted against: The notice says 1.00.');
  await openTask(analyst, 'Special dividend', 'Amend or drop');
  await analyst.getByRole('link', { name: 'Amend it' }).click();
  await expect(analyst.getByLabel('Amount')).toHaveValue('10');
  await analyst.getByLabel('Amount').fill('1');
  await previewed(analyst);
  await expect(analyst.getByLabel(/^Note/)).toHaveValue('From the notice of 17 March.');
  await button(analyst, 'Submit what is previewed').click();
  await expectStatus(analyst, 'Waiting for approval');

  await openTask(ben, 'Special dividend', 'Approve');
  await expect(card(ben, 'Changed since you last voted, on submission 1')).toContainText(
    /USD 10.00 a share.*USD 1.00 a share/,
  );
  await expectAccessible(ben);
  await vote(ben, 'Approve');
  await expectStatus(ben, 'In effect');
  const bytes = await downloaded(ben, ben.getByRole('link', { name: 'Minutes' }));
  expect(await documentText({ name: 'minutes.pdf', bytes })).toContain('The notice says 1.00.');
  await analyst.goto('/');
  await expect(analyst.getByRole('link', { name: 'Amend or drop' })).toBeHidden();
});
