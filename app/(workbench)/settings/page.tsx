import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { brandSiteAction } from '@/app/actions/people';
import { Card } from '@/components/ui/card';
import { Checkbox, Input, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { PageHeader } from '@/components/ui/page-header';
import { viewSiteSettings } from '@/lib/workbench/record/announcements/site';

export const metadata: Metadata = { title: 'Settings' };

export default async function SettingsPage(): Promise<ReactNode> {
  const { name, logo, contact, legal, stamp } = await asPerson((actor) => viewSiteSettings({ actor }));
  return (
    <>
      <PageHeader title="Settings" />
      <Card title="The public site" hint="Its pages, and the papers, carry what is given here." className="max-w-xl">
        {logo && (
          <img
            src={`data:image/png;base64,${logo.toString('base64')}`}
            alt="The present logo"
            className="max-h-14 rounded bg-paper p-1"
          />
        )}
        <Form action={brandSiteAction} values={{ seen: stamp }}>
          <Input key={name} label="Name of the administrator" name="name" required defaultValue={name} />
          <TextArea
            key={`contact ${contact}`}
            label="Contact"
            name="contact"
            rows={3}
            defaultValue={contact}
            hint="An address, an e-mail address and a telephone number, a line each."
          />
          <TextArea
            key={`legal ${legal}`}
            label="Legal notice"
            name="legal"
            rows={6}
            defaultValue={legal}
            hint="On the public site's About page, and at the end of each factsheet."
          />
          <Input label="Logo" name="logo" type="file" accept="image/png" hint="A PNG of up to 1 MB." />
          {logo && <Checkbox label="Remove the logo" name="noLogo" value="yes" />}
          <Submit>Save</Submit>
        </Form>
      </Card>
    </>
  );
}
