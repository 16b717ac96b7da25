import { underlyingIndices } from '../../../engine/rulebook/family';
import { SYSTEM } from '../../base/access';
import { db } from '../../base/db';
import { summaryAsVoted, waitingFor, type ComingRun, type Hold, type Kind, type Pending } from '../../deciding/kind';
import { findIndices, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs, moveTo } from '../../record/proposals/proposal';
import { isEditable } from '../../record/proposals/status';
import { frozenSheet } from '../../record/proposals/stored-sheet';
import { liveCorrection } from './correction';
import { correctionDraft, storeRestatements } from './store-restatements';
import {
  correctionContent,
  SCOPES_OF_CORRECTION,
  storedCorrection,
  type CorrectionContent,
  type CorrectionScope,
} from './stored-correction';

/** Until its first live level an index is not public, so there is nobody to tell. */
const isPublicYet = ({ lastDay = '', liveDate }: StoredIndex): boolean => lastDay >= liveDate;

/** A level built on a state that is known to be in doubt would only have to be restated too. */
const holdsOf = (pending: readonly Pending[], { index, family }: ComingRun): Hold[] =>
  [family.rulebook, ...family.dependencies]
    .filter(({ id }) => pending.some(({ indexId }) => indexId === id))
    .map(({ name }) => ({
      ...waitingFor(`the decision on a correction to the ${name}`, index.workingDay),
      always: true,
    }));

/** An index, and every overlay above it. */
const reachedFrom = (all: readonly StoredIndex[], indexId: string | null): (string | null)[] => [
  indexId,
  ...all
    .filter(({ rulebook }) => underlyingIndices(rulebook).some(({ index }) => index === indexId))
    .flatMap(({ id }) => reachedFrom(all, id)),
];

export const correctionKind: Kind<CorrectionContent> = {
  name: 'correction' satisfies CorrectionScope,
  content: correctionContent,
  decidedBy: 'committee',
  staysOpen: true,
  draft: liveCorrection,

  async differences({ proposal, submission, content }) {
    const live = await liveCorrection(proposal);
    if (live.fingerprint === content.fingerprint) return [];
    const was = (await frozenSheet(submission))?.summary ?? '';
    return [{ subject: 'The correction', what: 'The levels affected', was, now: live.sheet.summary }];
  },

  // Two corrections can reach one overlay. The second must be worked out on the levels that the first leaves.
  async obstacle({ proposal }) {
    const approved = await db().proposal.findMany({
      where: { kind: { in: [...SCOPES_OF_CORRECTION] }, status: 'approved' },
    });
    const all = approved.length > 0 ? await findIndices() : [];
    const reached = reachedFrom(all, proposal.indexId);
    const first = approved.find(({ indexId }) => reachedFrom(all, indexId).some((id) => reached.includes(id)));
    return first && `Another restatement is approved, and must be announced first: “${first.title}”.`;
  },

  holds: holdsOf,

  async announces({ proposal, submission, content }) {
    const index = await ownIndexOf(proposal);
    if (!content.restate || !isPublicYet(index)) return [];
    const { restatements } = await frozenInputs(storedCorrection, submission);
    const others = await findIndices({ id: { in: restatements.map(({ indexId }) => indexId), not: index.id } });
    const hidden = new Set(others.filter((other) => other.private || !isPublicYet(other)).map(({ id }) => id));
    return [
      correctionDraft(
        index,
        restatements.filter(({ indexId }) => !hidden.has(indexId)),
      ),
    ];
  },
  async onApproved(matter) {
    if (!matter.content.restate) await moveTo('in_effect', SYSTEM, matter.proposal);
    else if (!isPublicYet(await ownIndexOf(matter.proposal))) await storeRestatements(matter);
  },
  onPublished: storeRestatements,

  task: { vote: 'Vote', prepare: 'Look at the correction', obstructed: 'Wait for another restatement' },
  registers: {
    discretion: summaryAsVoted,
    disregarded: async (matter) => (matter.content.restate ? undefined : summaryAsVoted(matter)),
  },
};

/** The levels before the live date. No fund was priced on them, so the index goes on until this is put to a vote. */
export const backTestKind: Kind<CorrectionContent> = {
  ...correctionKind,
  name: 'back_test' satisfies CorrectionScope,
  holds: (pending, run) =>
    holdsOf(
      pending.filter(({ status }) => !isEditable(status)),
      run,
    ),
};
