import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card';
import { formatDay } from '@/lib/wording/format';
import type { DescribedView } from '@/lib/workbench/views/data/view-described';

export const Descriptions = ({ descriptions }: Pick<DescribedView, 'descriptions'>): ReactNode =>
  descriptions.length > 0 && (
    <Card title="Descriptions" hint="A selection reads the latest by its day.">
      {descriptions.map(({ date, description }) => (
        <p key={date ?? ''} className="max-w-3xl wrap-anywhere">
          <span className="font-medium">{date ? `From ${formatDay(date)}.` : 'With no date.'}</span> {description}
        </p>
      ))}
    </Card>
  );
