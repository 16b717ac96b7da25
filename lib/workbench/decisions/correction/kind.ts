import { SYSTEM } from '../../base/access';
import { db } from '../../base/db';
import { dayOfProposal } from '../../deciding/dated-kind';
import {
  differing,
  summaryAsVoted,
  waitingFor,
  type ComingRun,
  type Hold,
  type Kind,
  type Pending,
} from '../../deciding/kind';
import { builtOn, findIndices, isPublicYet, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs, moveTo } from '../../record/proposals/proposal';
import { isEditable } from '../../record/proposals/status';
import { liveCorrection } from './correction';
import { correctionChanges } from './correction-changes';
import { correctionDraft, storeRestatements } from './store-restatements';
import {
  correctionContent,
  SCOPES_OF_CORRECTION,
  storedCorrection,
  type CorrectionContent,
  type CorrectionScope,
} from './stored-correction';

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
  ...builtOn(all, indexId).flatMap(({ id }) => reachedFrom(all, id)),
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
    return correctionChanges(await frozenInputs(storedCorrection, submission), live);
  },

  async changes(earlier, later) {
    const [was, now] = await Promise.all(
      [earlier, later].map(({ submission }) => frozenInputs(storedCorrection, submission)),
    );
    const [before, after] = [earlier, later].map(({ content }) => (content.restate ? 'Restate' : 'Do not restate'));
    return [
      ...differing('The correction', 'What is proposed', before, after),
      ...(was.fingerprint === now.fingerprint ? [] : correctionChanges(was, now)),
    ];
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
  revocation: {
    effect: async () =>
      'No level is restated for now. The correction goes back to the analysts, and the index goes on waiting for it.',
    dayOf: async (proposal) => dayOfProposal(proposal),
  },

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
