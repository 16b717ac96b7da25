import Link from 'next/link';
import type { ReactNode } from 'react';
import { acceptDayAction, overridePriceAction } from '@/app/actions/operations';
import type { DayView } from '@/lib/workbench/views/indices/view-day';
import { Card } from '../ui/card';
import { CompanySelect } from '../ui/company-select';
import { Input, TextArea } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Notice } from '../ui/notice';

export function OverrideCard({
  day,
  companies,
}: {
  day: string;
  companies: readonly { id: string; name: string }[];
}): ReactNode {
  return (
    companies.length > 0 && (
      <Card title="Override a price" hint="A second person approves it. It then holds for every index.">
        <Form action={overridePriceAction} values={{ day }}>
          <div className="grid gap-3 sm:grid-cols-[2fr_1fr]">
            <CompanySelect
              label="Company"
              name="securityId"
              companies={companies}
              chosen={companies.length === 1 ? companies[0].id : undefined}
            />
            <Input label="Right close" name="close" inputMode="decimal" required />
          </div>
          <TextArea label="Reason and source" name="reason" required />
          <Submit look="secondary">Propose the override</Submit>
        </Form>
      </Card>
    )
  );
}

/** What holds a day back, and the two ways on. */
export function HeldDay({
  view: { rulebook, day, mayAct },
  held: { flags, fingerprint },
}: {
  view: DayView;
  held: NonNullable<DayView['held']>;
}): ReactNode {
  const companies = new Map(flags.flatMap(({ security }) => (security ? [[security.id, security] as const] : [])));
  return (
    <>
      <Card title="Flags">
        {flags.map(({ key, message, path, blocking }) => (
          <Notice key={key} tone={blocking ? 'bad' : 'warning'}>
            {message}{' '}
            {path && (
              <Link className="link" href={path}>
                Open it
              </Link>
            )}
          </Notice>
        ))}
      </Card>
      {mayAct && (
        <div className="grid items-start gap-4 lg:grid-cols-2">
          <Card title="Accept the day" hint="The level is then published on the data as it is.">
            {flags.some(({ blocking }) => blocking) ? (
              <p className="text-muted">The corporate action must be approved or cancelled first.</p>
            ) : (
              <Form action={acceptDayAction} values={{ indexId: rulebook.id, day, fingerprint }}>
                <TextArea label="Why the data is right" name="reason" required />
                <Submit>Accept and publish</Submit>
              </Form>
            )}
          </Card>
          <OverrideCard day={day} companies={[...companies.values()]} />
        </div>
      )}
    </>
  );
}
