import type { Language } from '../language';
import type { AnnouncementFacts } from './facts';
import { PHRASEBOOKS } from './layout';

export interface Amended {
  facts: AnnouncementFacts;
  supersededBy?: string;
  revokedBy?: string;
  changedBy?: string;
}

export interface CrossReference {
  slug: string;
  words: string;
  /** Set where the other one is later: what this one is marked as in a list. */
  mark?: string;
}

/** How an announcement stands to others. Its page, its PDF and its feed entry all say this, the later ones first. */
export function crossReferences(
  { facts, supersededBy, revokedBy, changedBy }: Amended,
  language: Language = 'en',
): CrossReference[] {
  const { words } = PHRASEBOOKS[language];
  const all = [
    { slug: revokedBy, words: words.revoked, mark: words.revokedMark },
    { slug: supersededBy, words: words.superseded, mark: words.supersededMark },
    { slug: changedBy, words: words.changed, mark: words.changedMark },
    { slug: facts.erratumOf, words: words.supersedes },
    ...(facts.overtakes ?? []).map((slug) => ({ slug, words: words.overtakes })),
  ];
  return all.flatMap(({ slug, ...rest }) => (slug ? { slug, ...rest } : []));
}
