import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { formatDay, formatNumber } from '@/lib/wording/format';
import type { ShownAccount } from '@/lib/workbench/views/indices/day-account';

const signed = (value: number, decimals: number): string => {
  const text = formatNumber(value, decimals);
  return text.startsWith('−') || !/[1-9]/.test(text) ? text : `+${text}`;
};

function Line({
  what,
  figure,
  note,
  className,
}: {
  what: ReactNode;
  figure: string;
  note?: string;
  className?: string;
}): ReactNode {
  return (
    <tr className={className}>
      <th scope="row" className="py-1.5 pr-4 text-left font-[inherit]">
        {what}
      </th>
      <td className="py-1.5 text-right whitespace-nowrap tabular-nums">{figure}</td>
      <td className="py-1.5 pl-4 text-right whitespace-nowrap tabular-nums">{note}</td>
    </tr>
  );
}

/** The way from the last level to this one, as the guard worked it out. */
export function AccountCard({
  account: { previousDay, from, to, lines },
  day,
}: {
  account: ShownAccount;
  day: string;
}): ReactNode {
  const basisPoints = (points: number): string => signed((10_000 * points) / from, 2);
  return (
    <Card
      title="The move, accounted for"
      hint="Worked out from the market's own prices, apart from the calculation that it checks."
    >
      <table className="w-full max-w-3xl">
        <thead className="text-xs text-muted">
          <tr>
            <th scope="col" className="text-left font-medium">
              What
            </th>
            <th scope="col" className="text-right font-medium">
              Points
            </th>
            <th scope="col" className="pl-4 text-right font-medium">
              Basis points
            </th>
          </tr>
        </thead>
        <tbody className="divide-y">
          <Line what={`Close of ${formatDay(previousDay)}`} figure={formatNumber(from, 4)} className="font-medium" />
          {lines.map(({ what, points, doubtful }, i) => (
            <Line
              key={i}
              what={
                <>
                  {what} {doubtful && <Badge label="Flagged" tone="warning" />}
                </>
              }
              figure={signed(points, 4)}
              note={basisPoints(points)}
            />
          ))}
          <Line
            what={`Close of ${formatDay(day)}`}
            figure={formatNumber(to, 4)}
            note={basisPoints(to - from)}
            className="font-medium"
          />
        </tbody>
      </table>
    </Card>
  );
}
