'use client';

import type { ReactNode } from 'react';
import { Entry, Section, Ticks } from '../controls';
import { useEditing } from '../editing';

export function Basics({ isBasket }: { isBasket: boolean }): ReactNode {
  const { calendars } = useEditing().data;
  return (
    <>
      <Section title="Name">
        <Entry at="name" label="Name" />
        <Entry at="id" as="id" label="Id" hint="For addresses and files" />
        <Entry
          at="description"
          label="Description"
          className="col-span-full"
          hint="The public reads it beside the rules"
        />
      </Section>
      <Section title="Levels">
        <Entry at="currency" as="code" label="Currency" />
        {isBasket && (
          <Entry
            at="currencies"
            as="code"
            many
            label="Also published in"
            placeholder="EUR, GBP"
            hint="The same composition, with one review and one vote"
          />
        )}
        <Entry
          at="calendar"
          as="code"
          label="Calendar"
          offers={calendars}
          hint="It has a level on each day that this is open"
        />
        <Entry at="start.date" as="day" label="Start date" />
        <Entry at="start.level" as="number" label="Start level" />
        <Entry at="decimals.level" as="number" label="Decimals of the level" />
        {isBasket && (
          <Ticks
            at="variants"
            label="Variants"
            hint="The first that you tick is the one that is shown first. Net returns need withholding tax rates."
            options={[
              ['PR', 'Price return'],
              ['NTR', 'Net total return'],
              ['GTR', 'Gross total return'],
            ]}
          />
        )}
      </Section>
    </>
  );
}
