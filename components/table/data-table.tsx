import type { ReactNode } from 'react';
import { TableOfJson, type TableProps } from './table';

/** The table as a server component uses it. Its rows go as one text: React would send them cell by cell, many times as slowly. */
export function DataTable({ rows, ...props }: TableProps): ReactNode {
  return <TableOfJson {...props} json={JSON.stringify(rows)} />;
}
