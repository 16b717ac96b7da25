import { Temporal } from '@js-temporal/polyfill';
import { clockAt, formatDay } from '../../wording/format';
import { invalid } from './errors';

/** The moment that a zone's clocks show a date and time. One that they skip or show twice is refused, not guessed. */
export function momentIn(zone: string, local: string): Date {
  const attempt = <T>(work: () => T, refusal: string): T => {
    try {
      return work();
    } catch {
      throw invalid(refusal);
    }
  };
  const time = attempt(
    () => Temporal.PlainDateTime.from(local, { overflow: 'reject' }),
    'Give the date and the time, such as 2019-09-13T18:00.',
  );
  attempt(
    () => new Intl.DateTimeFormat('en', { timeZone: zone }),
    `There is no time zone called ${zone}. Choose one such as Europe/Berlin.`,
  );
  return attempt(
    () => new Date(time.toZonedDateTime(zone, { disambiguation: 'reject' }).epochMilliseconds),
    `The clocks change then in ${zone}, so that time comes twice or not at all. Choose another.`,
  );
}

export function formatMomentIn(zone: string, moment: Date): string {
  const { day, time } = clockAt(moment.toISOString(), zone);
  return `${formatDay(day)}, ${time} ${zone}`;
}
