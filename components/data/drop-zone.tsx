'use client';
import { Upload } from 'lucide-react';
import { useState, useTransition, type ReactNode } from 'react';
import { startUploadAction } from '@/app/actions/data';
import { useReady } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { ProgressBar } from '@/components/ui/progress';
import { refusalOf } from '@/components/ui/transfer';

/** Each file is sent by itself, so that its size is checked as it comes. */
export function DropZone({ megabytes }: { megabytes: number }): ReactNode {
  const [progress, setProgress] = useState<{ message: string; done: number; total: number }>();
  const [error, setError] = useState<string>();
  const [, startTransition] = useTransition();

  async function send(files: File[]): Promise<string | undefined> {
    const large = files.find(({ size }) => size > megabytes * 2 ** 20);
    if (large) return `${large.name} is larger than ${megabytes} MB. Pack it with gzip, or split it.`;
    const data = new FormData();
    for (const [done, file] of files.entries()) {
      setProgress({ message: `Sending ${file.name}`, done, total: files.length });
      const response = await fetch('/data/files', {
        method: 'POST',
        body: file,
        headers: { 'X-Requested-With': 'quorum', 'Content-Type': 'application/octet-stream' },
      }).catch(() => undefined);
      if (!response?.ok)
        return `${file.name}: ${response ? await refusalOf(response) : 'It could not be sent. Check your connection, and try again.'}`;
      data.append('name', file.name);
      data.append('sha256', ((await response.json()) as { sha256: string }).sha256);
    }
    return new Promise((resolve) => startTransition(async () => resolve((await startUploadAction(data)).error)));
  }

  function take(input: HTMLInputElement): void {
    const files = [...(input.files ?? [])];
    if (files.length === 0) return;
    setError(undefined);
    void send(files).then((refusal) => {
      input.value = '';
      setError(refusal);
      setProgress(undefined);
    });
  }

  return (
    <div className="space-y-3">
      <label className="relative block rounded-lg border-2 border-dashed px-4 py-12 text-center hover:bg-sunken has-focus-visible:outline-2">
        <Upload aria-hidden className="mx-auto mb-2 size-6 text-accent" />
        <span className="block font-medium">Drop files here, or choose them</span>
        <span className="text-muted">CSV, TSV, gzip or xlsx, each up to {megabytes} MB</span>
        <input
          type="file"
          multiple
          disabled={!useReady() || !!progress}
          onChange={({ target }) => take(target)}
          className="absolute inset-0 size-full cursor-pointer opacity-0"
        />
      </label>
      {progress && <ProgressBar {...progress} unit="files" />}
      {error && (
        <Notice tone="bad" role="alert">
          {error}
        </Notice>
      )}
    </div>
  );
}
