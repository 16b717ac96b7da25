import type { Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { proposalPath } from '../../../wording/paths';
import { SYSTEM } from '../../base/access';
import { db, fromJson, toDate } from '../../base/db';
import { notifyAnalysts } from '../../base/mail';
import { close } from '../../deciding/close';
import type { StoredIndex } from '../../record/indices/stored-index';
import { latestSubmission, openDraft } from '../../record/proposals/proposal';
import { isCalledFor } from './correction';
import { correctionContent, openCorrection, type Correction, type CorrectionScope } from './stored-correction';

async function openFor(
  index: StoredIndex,
  scope: CorrectionScope,
  from: Day,
  { restatements }: Correction,
  matterId?: string,
): Promise<void> {
  const first = restatements
    .flatMap(({ changes }) => changes.map(({ day }) => day))
    .sort()
    .at(0);
  const title = `${index.rulebook.name}: correction${scope === 'back_test' ? ' of the back-test' : ''} from ${formatDay(first ?? from)}`;
  const proposal = await openDraft({ kind: scope, indexId: index.id, day: toDate(from), title, matterId });
  await notifyAnalysts(`Published levels are in doubt: ${title}`, proposalPath(proposal.id));
}

/**
 * Inside a change: brings an index's open correction into line with what the data gives from a day on. It opens one, widens
 * it, or closes it. Returns whether the index may now have another status.
 */
export async function settleCorrection(
  index: StoredIndex,
  scope: CorrectionScope,
  from: Day,
  correction: Correction,
): Promise<boolean> {
  const open = await openCorrection(index.id, scope);
  const approved = open?.status === 'approved' && (await latestSubmission(open.id));
  const isOvertaken =
    !!approved && fromJson(correctionContent, approved.content).fingerprint !== correction.fingerprint;
  if (open && isCalledFor(correction) && !isOvertaken) {
    await db().proposal.update({ where: { id: open.id }, data: { day: toDate(from) } });
    return false;
  }
  if (open && isCalledFor(correction))
    await close('superseded', SYSTEM, open, {
      reason: 'The data changed again before it was announced. A new correction takes its place.',
    });
  else if (open)
    await close('lapsed', SYSTEM, open, { reason: 'Its cause has gone: no published level differs any more.' });
  if (isCalledFor(correction)) await openFor(index, scope, from, correction, open?.matterId);
  return !!open || isCalledFor(correction);
}
