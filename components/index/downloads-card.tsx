import type { ReactNode } from 'react';
import { isBasket } from '@/lib/engine/rulebook/kind';
import { TRACKER_FILE_NAMES } from '@/lib/wording/labels';
import { CALENDAR_PATH, FEED_PATH } from '@/lib/wording/paths';
import { variantName } from '@/lib/wording/rulebook';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import { Card } from '../ui/card';
import { Input, Options, Select } from '../ui/field';
import { FileForm } from '../ui/file-form';
import { Submit } from '../ui/form';

/** The files for those who track an index. */
export function Downloads({ facts: { id, rulebook, variant, latest } }: { facts: IndexFacts }): ReactNode {
  const files = Object.entries(TRACKER_FILE_NAMES).filter(
    ([file]) => isBasket(rulebook) || file === 'closing' || file === 'levels',
  );
  return (
    <Card title="Downloads" hint={`${variantName(rulebook, variant)}. The closing file alone gives the level.`}>
      <FileForm source={`/api/v1/indices/${id}/files`} values={{ variant }} className="flex flex-wrap items-end gap-3">
        <Select label="File" name="file" className="grow">
          <Options options={files} />
        </Select>
        <Input
          label="At the close of"
          name="date"
          type="date"
          defaultValue={latest?.day}
          min={rulebook.start.date}
          max={latest?.day}
        />
        <Select label="Format" name="format">
          <Options
            options={[
              ['csv', 'CSV'],
              ['xlsx', 'Excel'],
            ]}
          />
        </Select>
        <Submit look="secondary">Download</Submit>
      </FileForm>
      <p className="text-muted">
        Follow it with the{' '}
        <a className="link" href={`${FEED_PATH}?index=${id}`}>
          Atom feed
        </a>
        , the{' '}
        <a className="link" href={`${CALENDAR_PATH}?index=${id}`}>
          review calendar
        </a>{' '}
        or the{' '}
        <a className="link" href={`/api/v1/indices/${id}/levels`}>
          API
        </a>
        .
      </p>
    </Card>
  );
}
