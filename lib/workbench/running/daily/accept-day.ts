import type { Day } from '../../../engine/day';
import { formatDay, plural } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, toDate } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { flagsFingerprint, queueRun } from '../../record/indices/runs';
import { getIndex } from '../../record/indices/stored-index';

/** Lets a day's level be published on the data as it is: in spite of its flags, or without what it waits for. */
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
    const { flags = [] } = index.run;
    if (flags.length === 0 || day !== index.workingDay || fingerprint !== flagsFingerprint(index))
      throw conflict('The flags have changed since you opened this page. Load it again.');
    const blocking = flags.find((flag) => flag.blocking);
    if (blocking) throw conflict(blocking.remedy ?? blocking.message);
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
