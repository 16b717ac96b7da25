import { expect, test } from 'vitest';
import { DEFAULT_COMMITTEE } from '../base/workspace';
import { castVote, withdrawProposal } from '../kinds/any-kind';
import { setActive } from '../people/people';
import { person, REVIEW, submit } from '../testing/cast';
import { verbs } from '../testing/live';
import { withOpenReview } from '../testing/workspace';
import { viewAgenda } from '../views/agenda';
import { viewDecision } from '../views/reviews/view-decision';
import { endRecusal } from './recusal';

const open = () => withOpenReview({ upTo: '2021-03-12' });
const standing = async (actor) => (await viewDecision({ actor, ...REVIEW })).proposal;

async function submitAgain(actor) {
  await withdrawProposal({ actor, proposalId: (await standing(actor)).id, reason: 'Once more' });
  return submit(actor);
}

test('a recusal lasts through each submission, until its member states that the conflict has ended', async () => {
  const {
    analyst,
    members: [ann, ben],
  } = await open();
  const recuse = (hash) => castVote({ actor: ann, hash, choice: 'recuse', reason: 'I hold Gamma.' });
  await recuse(await submit(analyst));
  await expect(castVote({ actor: ann, hash: await submitAgain(analyst), choice: 'approve' })).rejects.toThrow(
    'had recused',
  );
  const isAsked = async (actor) => (await viewAgenda({ actor })).tasks.some(({ mine }) => mine);
  expect([await isAsked(ann), await isAsked(ben)]).toEqual([false, true]);

  const { id: proposalId, mayEndRecusal } = await standing(ann);
  expect(mayEndRecusal).toBe(true);
  await expect(endRecusal({ actor: ben, proposalId, reason: 'None' })).rejects.toThrow('have not recused');
  await endRecusal({ actor: ann, proposalId, reason: 'I have sold it.' });
  expect((await standing(ann)).mayVote).toBe(false);
  const hash = await submitAgain(analyst);
  expect((await standing(ann)).mayVote).toBe(true);

  await recuse(hash);
  await submitAgain(analyst);
  expect((await standing(ann)).mayVote).toBe(false);
});

test('a vote whose members have gone tells its author, who can submit it again', async () => {
  const { analyst, members } = await open();
  const actor = await person('Admin', ['admin']);
  await submit(analyst);
  await setActive({ actor, userId: members[0].id, active: false });
  expect(await verbs(analyst)).toEqual(['Vote']);
  await setActive({ actor, userId: members[1].id, active: false });
  expect([await verbs(analyst), (await standing(analyst)).lacksQuorum]).toEqual([['Find a quorum'], true]);

  await person('Dora', ['member'], [DEFAULT_COMMITTEE]);
  await submitAgain(analyst);
  expect((await standing(analyst)).submissions[0].voters.map(({ name }) => name)).toEqual(['Cem', 'Dora']);
});
