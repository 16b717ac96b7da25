import * as z from 'zod';
import type { Person } from '../../base/access';
import { audit } from '../../base/audit';
import { now } from '../../base/clock';
import { change, db, toDate, toJson } from '../../base/db';
import { invalid } from '../../base/errors';
import { findSubject, type ReviewRef } from '../../record/reviews/stored-review';
import { maybeText, text, texts } from '../../record/shapes';

export interface ScenarioChanges {
  /** In place of the rulebook's first cap. */
  cap?: string;
  /** By the screen's position in the rulebook. */
  thresholds: Record<string, string>;
  /** In place of the floor, and of entries of the limits. */
  limits?: Record<string, string>;
  without: string[];
}

export const storedScenario: z.ZodType<ScenarioChanges> = z.object({
  cap: maybeText,
  thresholds: z.record(text, text),
  limits: z.record(text, text).optional(),
  without: texts,
});

export const changesNothing = ({ cap, thresholds, limits = {}, without }: ScenarioChanges): boolean =>
  cap === undefined && Object.keys(thresholds).length + Object.keys(limits).length + without.length === 0;

/** Keeps a scenario under a name. Whoever may see the review can open it. */
export function saveScenario({
  actor,
  name,
  changes,
  ...ref
}: ReviewRef & { actor: Person; name: string; changes: ScenarioChanges }): Promise<string> {
  return change(async () => {
    const { index } = await findSubject(actor, ref);
    if (changesNothing(changes))
      throw invalid('Change a cap, a limit or a threshold, or leave a name out, before you save.');
    const { id } = await db().scenario.create({
      data: {
        indexId: index.id,
        scheduledDay: toDate(ref.scheduledDay),
        name,
        changes: toJson(changes),
        authorId: actor.id,
        at: now(),
      },
    });
    await audit(actor, {
      action: 'scenario.save',
      indexId: index.id,
      summary: `Saved the scenario “${name}” for the ${index.rulebook.name}`,
      details: changes,
    });
    return id;
  });
}
