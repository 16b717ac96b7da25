import { authorize, type Person } from '../access';
import { audit } from '../audit';
import { change, db } from '../db';
import { invalid } from '../errors';
import { getIndex } from '../indices/stored-index';
import { getProposal } from './proposal';

export function addComment({
  actor,
  proposalId,
  text,
}: {
  actor: Person;
  proposalId: string;
  text: string;
}): Promise<void> {
  return change(async () => {
    const { indexId, title } = await getProposal(proposalId);
    authorize(actor, 'see what is not yet public', await getIndex(indexId));
    if (!text.trim()) throw invalid('Write a comment first.');
    await db().comment.create({ data: { proposalId, text, authorId: actor.id } });
    await audit(actor, {
      action: 'proposal.comment',
      indexId,
      summary: `Commented on “${title}”`,
      details: { proposalId, text },
    });
  });
}
