import { authorize, type Person } from '../../base/access';
import { change } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { submitProposal } from '../../deciding/submit-proposal';
import { ownIndexOf } from '../../record/indices/stored-index';
import { getProposal } from '../../record/proposals/proposal';
import { isUnsettled } from '../../record/proposals/status';
import { isCalledFor, liveCorrection } from './correction';
import { backTestKind, correctionKind } from './kind';
import type { CorrectionContent } from './stored-correction';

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
    const kind = [correctionKind, backTestKind].find(({ name }) => name === proposal.kind);
    if (!kind) throw notFound('There is no such correction.');
    const index = await ownIndexOf(proposal);
    authorize(actor, 'propose', index);
    if (!isUnsettled(proposal.status)) throw conflict('This correction is settled. Load the page again.');
    const correction = await liveCorrection(proposal);
    if (correction.fingerprint !== fingerprint)
      throw conflict('The data has changed since you opened this page. Load it again.');
    if (!isCalledFor(correction) || (restate && correction.restatements.length === 0))
      throw conflict('There is nothing that could be restated.');
    if (!reason.trim()) throw invalid('Give the reason for what you propose.');

    const summary = `${restate ? 'It is proposed to restate.' : 'It is proposed not to restate: the levels stay as published.'} ${correction.sheet.summary}`;
    const content: CorrectionContent = { restate, fingerprint };
    return submitProposal({
      kind,
      actor,
      index,
      proposal,
      content,
      inputs: { ...correction, sheet: { ...correction.sheet, summary } },
      note: reason,
    });
  });
}
