'use client';

import { use, type ReactNode } from 'react';
import { Form, Pending, type FormResult } from './form';
import { LongWait } from './long-wait';
import { refusalOf, saveFile } from './transfer';

const Making = (): ReactNode =>
  use(Pending) && (
    <LongWait message="Making the file">
      You can go to other pages of Quorum meanwhile, but do not reload or close this tab. The file is saved when it is
      ready.
    </LongWait>
  );

/** A form that fetches a file, so that a refusal is shown in place and not as a page of its own. */
export function FileForm({
  source,
  children,
  ...props
}: {
  source: string;
  values?: Record<string, string | undefined>;
  className?: string;
  children: ReactNode;
}): ReactNode {
  async function fetchFile(data: FormData): Promise<FormResult> {
    const response = await fetch(
      `${source}?${new URLSearchParams([...data].map(([name, value]) => [name, String(value)]))}`,
    );
    if (!response.ok) return { error: await refusalOf(response) };
    saveFile(
      decodeURIComponent(response.headers.get('content-disposition')?.split("''")[1] ?? 'download'),
      await response.blob(),
    );
    return { keep: true };
  }
  return (
    <Form {...props} action={fetchFile}>
      {children}
      <Making />
    </Form>
  );
}
