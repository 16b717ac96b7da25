import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { FileForm } from '@/components/ui/file-form';
import { Submit } from '@/components/ui/form';
import { evidencePath } from '@/lib/wording/paths';

export function EvidenceCard({ indexId }: { indexId: string }): ReactNode {
  return (
    <Card
      title="Evidence pack"
      hint="Rules, inputs, decisions, votes and announcements, which “quorum replay” checks with no database."
    >
      <FileForm source={evidencePath(indexId)} className="flex flex-wrap items-end gap-3">
        <Input label="First day" name="from" type="date" />
        <Input label="Last day" name="to" type="date" />
        <Submit look="secondary">Export the evidence</Submit>
      </FileForm>
    </Card>
  );
}
