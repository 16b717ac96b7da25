import { expect, test } from 'vitest';
import { OPERATOR } from '../base/access';
import { proposeListing } from '../decisions/listing/propose-listing';
import { addComment } from '../kinds/any-kind';
import { person, REVIEW, submit } from '../testing/cast';
import { textOf } from '../testing/live';
import { tamper, withOpenReview } from '../testing/workspace';
import { viewAgenda } from '../views/agenda';
import { verifyWorkspace } from '../views/evidence/verify';
import { minutes } from '../views/reviews/papers';
import { viewDecision } from '../views/reviews/view-decision';

const questions = async (actor) =>
  (await viewAgenda({ actor })).tasks.filter(({ verb }) => verb === 'Answer').map(({ about }) => about);

async function asked(options) {
  const cast = await withOpenReview({ upTo: '2021-03-12', ...options });
  const read = async () => (await viewDecision({ actor: cast.analyst, ...REVIEW })).proposal;
  const proposalId = (await read()).id;
  await addComment({ actor: cast.members[0], proposalId, text: 'Why now?', securityId: 'C', askedId: cast.analyst.id });
  return { ...cast, read, proposalId, answersId: (await read()).comments[0].id };
}

test('a question on a company waits for the one who is asked, until someone else than its author answers', async () => {
  const { analyst, members, read, proposalId, answersId } = await asked();
  await addComment({ actor: members[0], proposalId, answersId, text: 'By Friday, please.' });
  expect([await questions(analyst), await questions(members[1])]).toEqual([['Ann: Why now?'], []]);
  expect((await read()).comments).toMatchObject([
    { company: { name: 'Gamma' }, asked: { name: 'Analyst' }, isOpen: true },
  ]);

  await addComment({ actor: analyst, proposalId, answersId, text: 'It has issued shares.' });
  expect([await questions(analyst), (await read()).comments.map(({ isOpen }) => isOpen)]).toEqual([[], [false]]);
  await submit(analyst);
  expect(await textOf(await minutes({ actor: analyst, ...REVIEW }))).toMatch(
    /on Gamma, asking Analyst: Why now\?.*Analyst, .*It has issued shares/,
  );
});

test('nobody is asked who cannot read it, and an answer stays with its own matter', async () => {
  const { analyst: actor, proposalId, answersId } = await asked();
  const outsider = await person('Otto', ['member'], ['Another Committee']);
  const elsewhere = await proposeListing({ actor, indexId: 'two', private: true, identifiers: [] });
  for (const [given, refusal] of [
    [{ askedId: outsider.id }, 'cannot read this'],
    [{ securityId: 'Z' }, 'no security'],
    [{ proposalId: elsewhere, answersId }, 'no such comment'],
  ])
    await expect(addComment({ actor, proposalId, text: 'Well?', ...given })).rejects.toThrow(refusal);
});

test.each([`UPDATE "Comment" SET text = 'Fine.'`, 'UPDATE "Comment" SET "askedId" = NULL', 'DELETE FROM "Comment"'])(
  'verify finds: %s',
  async (statement) => {
    await asked({ tampering: true });
    await tamper(statement);
    await expect(verifyWorkspace({ actor: OPERATOR })).rejects.toThrow('is missing or altered');
  },
);
