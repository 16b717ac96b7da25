import { formatPercent, plural, spelledOut } from './format';

export function describeException({
  kind,
  name,
  cap,
  entry,
}: {
  /** The floor or the limit that it is about, which `name` then names. */
  entry?: string;
  kind: 'include' | 'exclude' | 'cap';
  name?: string;
  cap?: string;
}): string {
  if (entry)
    return cap === (entry === 'floor' ? '0' : '1')
      ? `${name} is set aside for this review`
      : `${name} is set to ${formatPercent(cap ?? 0)} for this review`;
  if (kind === 'cap') return `The cap is raised to ${formatPercent(cap ?? 0)} for this review`;
  return `${name} is ${kind === 'include' ? 'added' : 'left out'}`;
}

export function describeVote({
  rule,
  approvals,
  needed,
}: {
  rule: 'majority' | 'unanimous' | 'second-person';
  approvals: number;
  needed: number;
}): string {
  const how = {
    majority: 'a majority decides',
    unanimous: 'it must be unanimous',
    'second-person': 'one second person decides',
  }[rule];
  return `${approvals} of ${plural(needed, 'approval')}; ${how}`;
}

export const MOVES = { add: 'Added', drop: 'Dropped', stay: 'Stays' } as const;

export const verdictName = ({ relevant, category }: { relevant: boolean; category?: string }): string =>
  `${relevant ? 'Relevant' : 'Not relevant'}${category ? `, ${spelledOut(category)}` : ''}`;
