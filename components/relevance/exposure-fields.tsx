import type { ReactNode } from 'react';
import { Disclosure } from '@/components/ui/card';
import { Input, Options, Select } from '@/components/ui/field';
import { dec } from '@/lib/engine/decimal';
import { TIERS } from '@/lib/themes/exposure';
import { capitalised } from '@/lib/wording/format';
import type { QueueEntry } from '@/lib/workbench/decisions/relevance/stored-queue';
import type { Draft } from './use-verdicts';

/** It starts from the last verdict's, so that a new verdict does not drop a figure unseen. */
export function ExposureFields({
  entry: { documents, verdict, last },
  draft,
}: {
  entry: QueueEntry;
  draft: Draft;
}): ReactNode {
  const was = (verdict ?? last)?.exposure;
  const { tier, share, fiscalYear, documentId, page } = {
    tier: was?.tier,
    share: was?.share && dec(was.share).times(100).toFixed(),
    fiscalYear: was?.fiscalYear,
    documentId: was?.document?.id,
    page: was?.page,
    ...draft,
  };
  return (
    <Disclosure summary="Tier and revenue share, if it is relevant" open={!!(tier || share) || undefined}>
      <div className="grid gap-3 sm:grid-cols-3">
        <Select label="Tier" name="tier" defaultValue={tier}>
          <Options any="None" options={TIERS.map((each) => [each, capitalised(each)])} />
        </Select>
        <Input
          label="Revenue share, in percent"
          name="share"
          inputMode="decimal"
          autoComplete="off"
          defaultValue={share}
        />
        <Input label="Fiscal year" name="fiscalYear" inputMode="numeric" autoComplete="off" defaultValue={fiscalYear} />
        <Select label="Stated in" name="documentId" defaultValue={documentId} className="sm:col-span-2">
          <Options
            any={documents.length > 0 ? 'No document' : 'No document is attached'}
            options={documents.map(({ id, title }) => [String(id), title])}
          />
        </Select>
        <Input label="Page" name="page" inputMode="numeric" autoComplete="off" defaultValue={page} />
      </div>
    </Disclosure>
  );
}
