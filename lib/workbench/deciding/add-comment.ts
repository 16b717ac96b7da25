import { authorize, type Person } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { invalid } from '../base/errors';
import { indexOf } from '../record/indices/stored-index';
import { getProposal } from '../record/proposals/proposal';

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
    const proposal = await getProposal(proposalId);
    const { indexId, title } = proposal;
    authorize(actor, 'see what is not yet public', await indexOf(proposal));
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
