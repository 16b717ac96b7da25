'use client';

import type { ReactNode } from 'react';
import { Form, type FormResult } from './form';
import { refusalOf, saveFile } from './transfer';

/** A form that fetches a file, so that a refusal is shown in place and not as a page of its own. */
export function FileForm({
  source,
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
  return <Form {...props} action={fetchFile} />;
}
