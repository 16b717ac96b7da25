import type { Day } from '../../../engine/day';
import { rulebookYaml } from '../../../files/rulebooks/write-rulebook';
import type { RuleChange } from '../../../wording/announcements/facts';
import { wordedChanges } from '../../../wording/rule-words';
import { authorize, may, type Actor } from '../../base/access';
import { db, toDay } from '../../base/db';
import { dueAfter } from '../../decisions/rulebook/annual-review';
import { latestVersion } from '../../decisions/rulebook/drafts';
import { shippedUpdateOf } from '../../decisions/rulebook/shipped-update';
import { everHolds, getIndex, type RulebookVersion, type StoredIndex } from '../../record/indices/stored-index';

export interface RulesView {
  index: StoredIndex;
  /** Newest first, each with what it changed. */
  versions: (RulebookVersion & { changes: RuleChange[]; revoked: boolean })[];
  reviews: { day: Day; rulebookVersion: number; conclusion: string; authorName: string }[];
  due: Day;
  yaml: string;
  /** Its built-in rulebook has been corrected since. */
  hasUpdate: boolean;
  mayChange: boolean;
  mayReview: boolean;
}

export async function viewRules({ actor, indexId }: { actor: Actor; indexId: string }): Promise<RulesView> {
  authorize(actor, 'see indices');
  const index = await getIndex(indexId);
  const reviews = await db().annualReview.findMany({ where: { indexId }, orderBy: { id: 'desc' } });
  const live = index.run.status !== 'ended' && index.workingDay >= index.liveDate;
  return {
    index,
    versions: index.versions
      .map((each, i, all) => ({
        ...each,
        revoked: !everHolds(index, each),
        changes: i > 0 ? wordedChanges(all[i - 1].rulebook, each.rulebook) : [],
      }))
      .reverse(),
    // A conclusion can name a change that is not yet announced.
    reviews: may(actor, 'see what is not yet public', index)
      ? reviews.map((review) => ({ ...review, day: toDay(review.day) }))
      : [],
    due: dueAfter(reviews.at(0)?.day, index),
    yaml: rulebookYaml(index.rulebook),
    hasUpdate: !!shippedUpdateOf(latestVersion(index).rulebook),
    mayChange: live && may(actor, 'propose', index),
    mayReview: live && may(actor, 'review a rulebook', index),
  };
}
