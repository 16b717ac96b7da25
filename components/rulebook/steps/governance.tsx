'use client';

import type { ReactNode } from 'react';
import { capitalised } from '@/lib/wording/format';
import { DISCRETION } from '@/lib/wording/rulebook';
import { Choice, Entry, Optional, Section, Ticks } from '../controls';
import { usePart } from '../editing';

export function Events({ isRuled }: { isRuled: boolean }): ReactNode {
  const [formula, exits, reinvest, replacement] = [
    usePart('formula'),
    usePart('exits'),
    usePart('reinvest'),
    usePart('replacement'),
  ];
  return (
    <Section title="Dividends and exits">
      <Choice
        at="formula"
        label="Cash is reinvested"
        options={[
          ['divisor', 'Across the index, through a divisor'],
          ['shares', 'In the company that paid it'],
        ]}
      />
      {(formula.text === 'divisor' || reinvest.text) && (
        <Choice
          at="reinvest"
          label="An ordinary dividend is reinvested"
          options={[
            ['', "At its ex-date's open"],
            ['close', "At its ex-date's close"],
          ]}
        />
      )}
      <Choice
        at="exits"
        label="A company that is taken over or delisted"
        options={[
          [exits.text === 'freeze' ? 'freeze' : '', 'Stays until the next rebalance'],
          ['remove', 'Leaves at once'],
        ]}
      />
      {isRuled && (exits.text === 'remove' || replacement.text) && (
        <Optional at="replacement" label="The next in rank takes its place" fresh="next-ranked" />
      )}
    </Section>
  );
}

export function Governance({ isBasket }: { isBasket: boolean }): ReactNode {
  const rule = usePart('committee.rule').text;
  return (
    <>
      <Section title="The committee">
        <Entry at="committee.name" label="Committee" placeholder="Index Committee" />
        <Entry at="committee.quorum" as="number" label="Fewest approvals" placeholder="2" />
        <Choice
          at="committee.rule"
          label="It decides"
          options={[
            [rule === 'majority' ? rule : '', 'By majority'],
            ['unanimous', 'Unanimously'],
          ]}
        />
        <Choice
          at="committee.amendments"
          label="A change of rules is decided by"
          options={[
            ['', 'One person in oversight'],
            ['oversight-majority', 'A majority of oversight'],
            ['committee', 'The committee'],
          ]}
        />
        {isBasket && (
          <Ticks
            at="committee.discretion"
            label="Beyond the rules, it may"
            options={Object.entries(DISCRETION).map(([key, words]) => [key, capitalised(words)])}
          />
        )}
      </Section>
      <Section title="Notice and checks">
        {isBasket && (
          <Entry at="notice.afterSelection" as="number" label="Days from selection to announcement" placeholder="0" />
        )}
        <Entry at="notice.adjustment" as="number" label="Days of notice for any other change" placeholder="2" />
        <Entry at="checks.move" as="percent" label="A day's move that holds the level back" placeholder="25" />
      </Section>
    </>
  );
}
