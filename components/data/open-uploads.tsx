import Link from 'next/link';
import type { ReactNode } from 'react';
import { Notice } from '@/components/ui/notice';
import { someOf } from '@/lib/wording/format';
import type { OpenUpload } from '@/lib/workbench/running/imports/uploads';

const STATES = {
  reading: 'is being read',
  previewed: 'waits for you, and is not stored yet',
  importing: 'is being imported',
};

/** The way back to an upload whose page was left. */
export const OpenUploads = ({ uploads }: { uploads: readonly OpenUpload[] }): ReactNode =>
  uploads.length > 0 && (
    <Notice tone="info" title="Your unfinished uploads">
      {uploads.map(({ id, names, status }) => (
        <span key={id} className="block wrap-anywhere">
          <Link className="link" href={`/data/upload/${id}`} prefetch={false}>
            {someOf(names, 3)}
          </Link>{' '}
          {STATES[status]}.
        </span>
      ))}
    </Notice>
  );
