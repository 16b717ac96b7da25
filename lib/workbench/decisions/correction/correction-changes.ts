import { formatDay } from '../../../wording/format';
import { differing, type Difference } from '../../deciding/kind';
import type { Correction } from './stored-correction';

const levelsNamed = ({ restatements }: Correction): Map<string, { subject: string; what: string; value: string }> =>
  new Map(
    restatements.flatMap(({ indexId, name, changes }) =>
      changes.map(
        ({ variant, day, old = 'no level', new: now = 'no level' }) =>
          [
            `${indexId} ${variant} ${day}`,
            { subject: name, what: `${variant} level of ${formatDay(day)}`, value: `${old} becomes ${now}` },
          ] as const,
      ),
    ),
  );

/** Level by level, how one correction differs from another that is known not to be the same. */
export function correctionChanges(was: Correction, now: Correction): Difference[] {
  const [before, after] = [was, now].map(levelsNamed);
  const differences = [
    ...differing('The correction', 'What keeps it from being restated', was.problem, now.problem),
    ...[...new Map([...before, ...after])].flatMap(([key, { subject, what }]) =>
      differing(subject, what, before.get(key)?.value ?? 'stays', after.get(key)?.value ?? 'stays'),
    ),
  ];
  return differences.length > 0
    ? differences
    : differing('The correction', 'The figures behind the rounded levels', 'as submitted', 'changed');
}
