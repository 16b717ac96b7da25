import type { Day } from '../../../engine/day';
import { formatDay, plural } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, toDate } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { flagsFingerprint, queueRun } from '../../record/indices/runs';
import { getIndex } from '../../record/indices/stored-index';

/** Lets a flagged day's level be published on the data as it is. */
export function acceptDay({
  actor,
  indexId,
  day,
  fingerprint,
  reason,
}: {
  actor: Person;
  indexId: string;
  day: Day;
  fingerprint: string;
  reason: string;
}): Promise<void> {
  return change(async () => {
    const index = await getIndex(indexId);
    authorize(actor, 'accept a flagged day', index);
    const { status, flags = [] } = index.run;
    if (status !== 'held' || day !== index.workingDay || fingerprint !== flagsFingerprint(index))
      throw conflict('The flags have changed since you opened this page. Load it again.');
    if (flags.some(({ blocking }) => blocking))
      throw conflict('A corporate action is due. It must be approved or cancelled first.');
    if (!reason.trim()) throw invalid('Give your reason for accepting the day.');

    const [keys, messages] = [flags.map(({ key }) => key), flags.map(({ message }) => message)];
    await db().acceptance.create({
      data: { indexId, day: toDate(day), keys, messages, reason, authorName: actor.name },
    });
    const summary = `Accepted ${plural(flags.length, 'flag')} on ${formatDay(day)} for the ${index.rulebook.name}`;
    await audit(actor, { action: 'day.accept', indexId, summary, reason, details: { day, messages } });
    await queueRun(indexId);
  });
}
