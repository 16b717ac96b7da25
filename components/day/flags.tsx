import Link from 'next/link';
import type { ReactNode } from 'react';
import { acceptDayAction, overridePriceAction } from '@/app/actions/operations';
import { LinkButton } from '@/components/ui/button';
import { Picker } from '@/components/ui/picker';
import type { Choice } from '@/lib/wording/choices';
import type { DayView } from '@/lib/workbench/views/indices/view-day';
import type { Followed } from '@/lib/workbench/views/proposals/view-proposal';
import { Card } from '../ui/card';
import { Input, TextArea } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Notice } from '../ui/notice';

export function OverrideCard({
  day,
  companies,
  followed,
}: {
  /** Without one, the form asks for it. */
  day?: string;
  followed?: Followed;
  companies: readonly Choice[];
}): ReactNode {
  return (
    companies.length > 0 && (
      <Card title="Override a price" hint="A second person approves it. It then holds for every index.">
        <Form action={overridePriceAction} values={{ day, follows: followed?.id }}>
          <div className="grid gap-3 sm:grid-cols-[2fr_1fr]">
            <Picker
              required
              label="Company"
              name="securityId"
              options={companies}
              chosen={companies.length === 1 ? companies[0].id : undefined}
            />
            <Input
              label="Right close"
              name="close"
              inputMode="decimal"
              required
              defaultValue={followed?.values.close}
            />
            {!day && <Input label="Day" name="day" type="date" required defaultValue={followed?.values.day} />}
          </div>
          <TextArea label="Reason and source" name="reason" required defaultValue={followed?.values.note} />
          <Submit look="secondary">Propose the override</Submit>
        </Form>
      </Card>
    )
  );
}

/** What holds a day back, and the two ways on. */
export function HeldDay({
  view: { rulebook, day, mayAct, mayUpload },
  held: { flags, fingerprint },
}: {
  view: DayView;
  held: NonNullable<DayView['held']>;
}): ReactNode {
  const companies = new Map(
    flags.flatMap(({ security }) => (security ? [[security.id, { ...security, codes: security.id }] as const] : [])),
  );
  const awaits = flags.some(({ awaited }) => awaited);
  const blocking = flags.find((flag) => flag.blocking);
  return (
    <>
      <Card
        title={awaits ? 'What is missing' : 'Flags'}
        hint={awaits && 'The level is calculated as soon as it arrives.'}
        actions={awaits && mayUpload && <LinkButton href="/data/upload">Upload data</LinkButton>}
      >
        {flags.map(({ key, message, path, ...flag }) => (
          <Notice key={key} tone={flag.blocking ? 'bad' : 'warning'}>
            {message}{' '}
            {path && (
              <Link className="link" href={path}>
                {flag.pathTitle ?? 'Open it'}
              </Link>
            )}
          </Notice>
        ))}
      </Card>
      {mayAct && (
        <div className="grid items-start gap-4 lg:grid-cols-2">
          <Card
            title={awaits ? 'Go on without it' : 'Accept the day'}
            hint="The level is then published on the data as it is."
          >
            {blocking ? (
              <p className="text-muted">{blocking.remedy ?? 'This day cannot be published as it is.'}</p>
            ) : (
              <Form action={acceptDayAction} values={{ indexId: rulebook.id, day, fingerprint }}>
                <TextArea label={awaits ? 'Why it will not come' : 'Why the data is right'} name="reason" required />
                <Submit look={awaits ? 'secondary' : 'primary'}>
                  {awaits ? 'Go on and publish' : 'Accept and publish'}
                </Submit>
              </Form>
            )}
          </Card>
          <OverrideCard day={day} companies={[...companies.values()]} />
        </div>
      )}
    </>
  );
}
