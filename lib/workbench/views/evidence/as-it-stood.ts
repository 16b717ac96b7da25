import { groupBy } from '../../../engine/collections';
import { traitsOf, type AuditAction } from '../../base/audit-actions';
import { indexDecisions, type IndexDecisions } from '../../record/indices/decisions';
import type { Approved } from './check-record';
import { DETAILS } from './entry-details';
import type { Evidence, IndexRecord } from './evidence';

/** An index's rules and decisions at some moment. */
export interface Standing {
  index: IndexRecord;
  decisions: IndexDecisions;
}

/** Gives an index as it stood at an audit entry, so that nothing decided or taken back since can change an old run. */
export function asItStood(
  { entries, indices }: Evidence,
  approved: readonly Approved[],
): (indexId: string, entry: number) => Standing {
  const records = new Map(indices.map((index) => [index.id, index]));
  const approvals = groupBy(approved, ({ indexId }) => indexId);
  const versions = groupBy(
    entries.filter((entry) => traitsOf(entry).stores === 'rulebook'),
    ({ indexId }) => indexId,
  );
  const moves = groupBy(
    entries.filter(({ action }) => action === ('proposal.move' satisfies AuditAction)),
    ({ indexId }) => indexId,
  );
  // Most runs find the decisions as the run before left them.
  const latest = new Map<string, { key: string; decisions: IndexDecisions }>();
  return (indexId, entry) => {
    const index = records.get(indexId) as IndexRecord;
    const moved = (moves.get(indexId) ?? [])
      .filter(({ number }) => number < entry)
      .map((each) => ({ ...DETAILS.move(each), number: each.number }));
    const binding = (approvals.get(indexId) ?? [])
      .filter(({ from, until }) => from < entry && entry < until)
      .map((each) => ({
        ...each,
        day: moved.findLast(({ proposalId, number }) => proposalId === each.id && number > each.from)?.to,
      }));
    const key = binding.map(({ from, day }) => `${from} ${day}`).join();
    let known = latest.get(indexId);
    if (known?.key !== key) latest.set(indexId, (known = { key, decisions: indexDecisions(index.liveDate, binding) }));
    const stored = (versions.get(indexId) ?? []).filter(({ number }) => number < entry).length;
    return { index: { ...index, versions: index.versions.slice(0, stored) }, decisions: known.decisions };
  };
}
