import { layOut } from '../../wording/announcements/layout';
import { folded } from '../../wording/format';
import { LANGUAGES } from '../../wording/language';
import type { Actor } from '../base/access';
import { chainHead } from '../base/audit';
import { now } from '../base/clock';
import { db, toDate, toJson } from '../base/db';
import { conflict } from '../base/errors';
import { siteOf } from '../record/announcements/site';
import { isAwaited, type StoredAnnouncement } from '../record/announcements/stored-announcement';
import { queueRun } from '../record/indices/runs';
import { openRevocationOf } from '../record/proposals/matter';
import { latestSubmission, moveTo } from '../record/proposals/proposal';
import { isClosed } from '../record/proposals/status';
import { matterOf, type KindOf } from './kind';

/** What keeps an approved announcement from going out, if anything does. */
export async function publishObstacle({ decision }: Pick<StoredAnnouncement, 'decision'>): Promise<string | undefined> {
  const revocation = decision?.status === 'approved' && (await openRevocationOf(decision));
  return revocation ? `“${revocation.title}” must be settled first.` : undefined;
}

export async function checkPublishable(announcement: StoredAnnouncement): Promise<void> {
  const { status } = announcement.proposal;
  if (isClosed(status))
    throw conflict(
      `This ${status === 'lapsed' ? 'has lapsed' : 'is superseded'}, and cannot be published. Its page says why.`,
    );
  if (status !== 'approved')
    throw conflict(status === 'published' ? 'This is published already.' : 'A second person must approve it first.');
  const obstacle = await publishObstacle(announcement);
  if (obstacle) throw conflict(obstacle);
}

/** What a search can find it by. */
const wordsOf = ({ facts, texts }: StoredAnnouncement): string =>
  folded(
    LANGUAGES.flatMap((language) => {
      const { title, statement, tables } = layOut(facts, language);
      return [
        title,
        texts[language],
        statement,
        ...tables.flatMap(({ rows }) => rows.flatMap(({ name, id }) => [name, id])),
      ];
    }).join(' '),
  );

/** Inside a change: makes it public for good, and lets the index go on. */
export async function publish(
  kindOf: KindOf,
  actor: Actor,
  announcement: StoredAnnouncement,
  reason?: string,
): Promise<void> {
  const { slug, index, proposal, decision, facts, texts, hash } = announcement;
  await moveTo('published', actor, proposal, { hash, reason });
  const head = await chainHead();
  await db().schedule.deleteMany({ where: { slug } });
  await db().publication.create({
    data: {
      slug,
      indexId: index?.id,
      kind: facts.kind,
      effectiveDay: toDate(facts.effectiveDay),
      closeDay: index?.lastDay && toDate(index.lastDay),
      restricted: !!index?.private,
      issuer: (await siteOf()).name,
      texts,
      facts: toJson(facts),
      words: wordsOf(announcement),
      supersedes: facts.erratumOf,
      overtakes: facts.overtakes,
      chainNumber: head.number,
      chainHead: head.hash,
      at: now(),
    },
  });
  const decided = decision && isAwaited(announcement) && (await latestSubmission(decision.id));
  if (!decided) return;
  await moveTo('published', actor, decision);
  const kind = kindOf(decision);
  await kind.onPublished?.(matterOf(kind, decision, decided), facts);
  if (index && index.run.status !== 'ended') await queueRun(index.id);
}
