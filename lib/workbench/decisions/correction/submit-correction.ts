import { authorize, type Person } from '../../base/access';
import { change } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { submitProposal } from '../../deciding/submit-proposal';
import { ownIndexOf } from '../../record/indices/stored-index';
import { getProposal } from '../../record/proposals/proposal';
import { liveCorrection } from './correction';
import { correctionKind, type CorrectionContent } from './kind';

/** Asks the committee to restate the levels, or to leave them as published. */
export function submitCorrection(options: {
  actor: Person;
  proposalId: string;
  restate: boolean;
  fingerprint: string;
  reason: string;
}): Promise<string> {
  const { actor, proposalId, restate, fingerprint, reason } = options;
  return change(async () => {
    const proposal = await getProposal(proposalId);
    if (proposal.kind !== correctionKind.name) throw notFound('There is no such correction.');
    const index = await ownIndexOf(proposal);
    authorize(actor, 'propose', index);
    const correction = await liveCorrection(proposal);
    if (correction.fingerprint !== fingerprint)
      throw conflict('The data has changed since you opened this page. Load it again.');
    if (restate && correction.restatements.length === 0) throw conflict('There is nothing that could be restated.');
    if (!reason.trim()) throw invalid('Give the reason for what you propose.');

    const summary = `${restate ? 'It is proposed to restate.' : 'It is proposed not to restate: the levels stay as published.'} ${correction.sheet.summary}`;
    const content: CorrectionContent = { restate, fingerprint };
    return submitProposal({
      kind: correctionKind,
      actor,
      index,
      proposal,
      content,
      inputs: { ...correction, sheet: { ...correction.sheet, summary } },
      note: reason,
    });
  });
}
