import { layOut } from '../../../wording/announcements/layout';
import { formatDay } from '../../../wording/format';
import { differing, type Difference } from '../../deciding/kind';
import type { StoredAnnouncement } from '../../record/announcements/stored-announcement';

type Worded = Pick<StoredAnnouncement, 'facts' | 'texts'>;

function partsOf({ facts, texts }: Worded): Record<string, string | undefined> {
  const subject = facts.kind === 'notice' ? facts.subject : undefined;
  return {
    Index: facts.indexName ?? 'All indices',
    'Effective date': formatDay(facts.effectiveDay),
    'Subject in English': subject?.en,
    'Subject in German': subject?.de,
    'Text in English': texts.en,
    'Text in German': texts.de,
    Statement: layOut(facts, 'en').statement,
  };
}

/** What a reader would find different between two announcements. */
export function announcementChanges(earlier: Worded, later: Worded): Difference[] {
  const [was, now] = [earlier, later].map(partsOf);
  return Object.keys(was).flatMap((what) => differing('The announcement', what, was[what], now[what]));
}
