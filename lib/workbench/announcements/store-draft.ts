import type { Day } from '../../engine/day';
import { formatDay } from '../../wording/format';
import { notOfficial } from '../../wording/rulebook';
import type { Sheet } from '../../wording/sheet';
import { SYSTEM } from '../access';
import { db, toDate, toJson } from '../db';
import type { StoredIndex } from '../indices/stored-index';
import { moveTo } from '../proposals/proposal';
import type { AnnouncementFacts } from './facts';

interface Draft {
  /** The first part of its title. */
  kind: string;
  slug: string;
  decisionId?: string;
  facts: AnnouncementFacts;
  text: string;
}

/** Inside the change that it announces. */
export async function storeDraft(
  { id: indexId, rulebook }: StoredIndex,
  { kind, slug, decisionId, facts, text }: Draft,
): Promise<void> {
  const title = `${kind} | ${rulebook.name} | Effective ${formatDay(facts.effectiveDay)}`;
  const address = `${indexId}-${slug}`;
  const twins = await db().announcement.count({ where: { slug: { startsWith: address } } });
  const proposal = await db().proposal.create({
    data: { kind: 'announcement', indexId, title, day: toDate(facts.effectiveDay) },
  });
  await db().announcement.create({
    data: {
      slug: twins > 0 ? `${address}-${twins + 1}` : address,
      proposalId: proposal.id,
      decisionId,
      facts: toJson(facts),
      draftText: text,
    },
  });
  await moveTo('draft', SYSTEM, proposal);
}

/** Drafts the announcement of a decision from its sheet. The warnings were for the committee, and stay out. */
export function draftNotice(
  index: StoredIndex,
  kind: string,
  effectiveDay: Day,
  { summary, tables }: Omit<Sheet, 'warnings'>,
  decisionId?: string,
): Promise<void> {
  const facts = { kind: 'notice', disclaimer: notOfficial(index.rulebook), effectiveDay, tables } as const;
  return storeDraft(index, {
    kind,
    slug: `${kind.toLowerCase().replaceAll(' ', '-')}-${effectiveDay}`,
    decisionId,
    facts,
    text: summary,
  });
}
