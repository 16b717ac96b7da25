'use client';

import { useMemo, type ReactNode } from 'react';
import type { Column } from '@/components/table/columns';
import { Table } from '@/components/table/table';
import type { Day } from '@/lib/engine/day';
import { formatLevel } from '@/lib/wording/format';
import { dayPath, publicAnnouncementPath } from '@/lib/wording/paths';

const COLUMNS: Column[] = [
  { key: 'day', header: 'Date', kind: 'day' },
  { key: 'level', header: 'Level', kind: 'number', padded: true, main: true },
  { key: 'basis', header: 'Basis' },
];

interface Props {
  /** A line for each day: its date, its level, and the first one if it was restated. Years of rows would make the page ten times as large. */
  lines: string;
  liveDate: Day;
  unofficial: boolean;
  /** By day: the announcement that restated it. */
  restatedBy?: Record<Day, string>;
  /** Where each day links to its Day screen. */
  explained?: { indexId: string; variant: string };
}

export function LevelsTable({ lines, liveDate, unofficial, explained, restatedBy }: Props): ReactNode {
  const rows = useMemo(
    () =>
      lines
        .split('\n')
        .filter(Boolean)
        .map((line) => {
          const [day, level, restated] = line.split(' ');
          const basis =
            (day < liveDate ? 'Back-tested' : restated ? 'Restated' : 'Live') + (unofficial ? ', not official' : '');
          return {
            id: day,
            cells: {
              day: explained
                ? { value: day, href: `${dayPath(explained.indexId, day)}?variant=${explained.variant}` }
                : day,
              level,
              basis: {
                value: basis,
                href: restatedBy?.[day] && publicAnnouncementPath(restatedBy[day]),
                note: restated && `First published as ${formatLevel(restated)}`,
              },
            },
          };
        }),
    [lines, liveDate, unofficial, explained, restatedBy],
  );
  return <Table name="levels" label="levels" columns={COLUMNS} rows={rows} empty="There are no levels yet" />;
}
