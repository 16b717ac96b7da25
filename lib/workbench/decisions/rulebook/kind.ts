import * as z from 'zod';
import type { Day } from '../../../engine/day';
import { rulebookSchema, type Rulebook } from '../../../engine/rulebook/schema';
import { formatDay } from '../../../wording/format';
import { backTestPath, editorPath } from '../../../wording/paths';
import { SYSTEM } from '../../base/access';
import { audit } from '../../base/audit';
import { db, toDate, toDay, toJson } from '../../base/db';
import { hashOf } from '../../base/hash';
import { DATED, revokedWith } from '../../deciding/dated-kind';
import { differing, type Difference, type Kind } from '../../deciding/kind';
import { tasksOf } from '../../deciding/tasks';
import { ownIndexOf, versionOn, type StoredIndex } from '../../record/indices/stored-index';
import type { Proposal } from '../../record/proposals/proposal';
import { isAnnounced, isBinding, statusesThat } from '../../record/proposals/status';
import { maybeText, text } from '../../record/shapes';
import { draftNoLongerExempt } from '../action/announce-actions';
import { annualReviewTasks } from './annual-review';
import { latestVersion } from './drafts';
import { shippedUpdateTasks } from './shipped-update';

const rulebookContent = z.object({
  rulebook: rulebookSchema,
  version: z.int(),
  effectiveFrom: text,
  /** The last day of the public consultation, if there is one. */
  consultUntil: maybeText,
  backTestId: maybeText,
});

export type RulebookContent = z.output<typeof rulebookContent>;

function rulebookDifferences(index: StoredIndex, { version }: RulebookContent): Difference[] {
  return differing(index.rulebook.name, 'Latest version', String(version - 1), String(latestVersion(index).version));
}

/** Inside a change. Versions are only ever added, so that every level can name the one that it was made with. */
async function storeVersion(
  proposal: Proposal,
  rulebook: Rulebook,
  effectiveFrom: Day,
  reason?: string,
): Promise<void> {
  const index = await ownIndexOf(proposal);
  const [version, hash] = [latestVersion(index).version + 1, hashOf(rulebook)];
  await db().rulebookVersion.create({
    data: { indexId: index.id, version, effectiveFrom: toDate(effectiveFrom), content: toJson(rulebook), hash },
  });
  await audit(SYSTEM, {
    action: 'rulebook.version',
    indexId: index.id,
    summary: `Stored version ${version} of the rules of the ${rulebook.name}, effective ${formatDay(effectiveFrom)}`,
    reason,
    details: { proposalId: proposal.id, version, effectiveFrom, rulebookHash: hash },
  });
  await draftNoLongerExempt(index);
}

const revocation = revokedWith<RulebookContent>((name, day) => `The rules of the ${name} do not change on ${day}.`, {
  async obstacle({ proposal, content: { version } }) {
    const later = await db().proposal.findFirst({
      where: {
        indexId: proposal.indexId,
        kind: proposal.kind,
        status: { in: statusesThat(isBinding) },
        submissions: { some: { content: { path: ['version'], gt: version } } },
      },
    });
    return later ? `“${later.title}” was written on top of this. Revoke that first.` : undefined;
  },
  async onRevoked({ proposal, content: { version, effectiveFrom } }) {
    if (!isAnnounced(proposal.status)) return;
    const { versions } = await ownIndexOf(proposal);
    const before = versionOn({ versions: versions.slice(0, version - 1) }, effectiveFrom);
    await storeVersion(
      proposal,
      before.rulebook,
      effectiveFrom,
      `Version ${version} is revoked, so the rules of version ${before.version} go on.`,
    );
  },
});

export const rulebookKind: Kind<RulebookContent> = {
  ...DATED,
  name: 'rulebook',
  content: rulebookContent,
  decidedBy: 'oversight',

  async differences(matter) {
    const { proposal, content } = matter;
    const rival = await db().proposal.findFirst({
      where: { indexId: proposal.indexId, kind: proposal.kind, status: 'approved' },
    });
    if (rival) return [{ subject: rival.title, what: 'Another change', was: 'none', now: 'approved' }];
    const own = rulebookDifferences(await ownIndexOf(proposal), content);
    return own.length > 0 ? own : DATED.differences(matter);
  },

  async obstacle({ proposal, content: { consultUntil } }) {
    if (!consultUntil) return undefined;
    const consultation = await db().publication.findFirst({
      where: { kind: 'consultation', announcement: { decisionId: proposal.id } },
      select: { closeDay: true },
    });
    if (!consultation) return 'The consultation must be published before this can be approved.';
    if (consultation.closeDay && toDay(consultation.closeDay) >= consultUntil)
      return 'The consultation was published after it had closed. Withdraw this, and propose it with a later one.';
    return (await ownIndexOf(proposal)).workingDay <= consultUntil
      ? `The public is consulted until ${formatDay(consultUntil)}. This can be approved after that.`
      : undefined;
  },

  /** A version exists only once it is announced, so nothing that reads versions can give one away. */
  onPublished: ({ proposal, content: { rulebook, effectiveFrom } }) => storeVersion(proposal, rulebook, effectiveFrom),
  form: async ({ proposal, content: { backTestId, effectiveFrom, consultUntil } }) => ({
    path: backTestId ? backTestPath(backTestId) : editorPath(proposal.indexId ?? ''),
    values: { effectiveFrom, consultUntil },
  }),
  revocation,
  task: { vote: 'Decide', obstructed: 'Consult the public' },
  agenda: async (home) => ({
    tasks: [
      ...(await annualReviewTasks(home.actor, home.indices)),
      ...(await shippedUpdateTasks(home)),
      ...(await tasksOf(rulebookKind, home)),
    ],
  }),
};
