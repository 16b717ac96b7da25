import Link from 'next/link';
import type { ReactNode } from 'react';
import { proposeListingAction } from '@/app/actions/indices';
import { Amending } from '@/components/proposal/standing';
import { currencyOfKind, variantsOf } from '@/lib/engine/rulebook/family';
import { formatDay } from '@/lib/wording/format';
import { publicIndexPath } from '@/lib/wording/paths';
import type { Identifier } from '@/lib/workbench/record/indices/stored-index';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import type { IndexView } from '@/lib/workbench/views/indices/view-index';
import type { Followed } from '@/lib/workbench/views/proposals/view-proposal';
import { Card, Disclosure } from '../ui/card';
import { Checkbox, Input } from '../ui/field';
import { Facts, type Stat } from '../ui/figures';
import { Form, Submit } from '../ui/form';

type Listed = Pick<IndexFacts, 'id' | 'rulebook' | 'liveDate'> & { identifiers: Identifier[] };

const factsFrom = ({ id, rulebook, liveDate, identifiers }: Listed): Stat[] => [
  { label: 'Id', value: <span className="wrap-anywhere">{id}</span> },
  ...identifiers
    .flatMap(({ variant, isin, ticker }) => [
      { label: `ISIN, ${variant}`, value: isin },
      { label: `Ticker, ${variant}`, value: ticker },
    ])
    .filter(({ value }) => value),
  {
    label: 'Currency',
    value: [...new Set(variantsOf(rulebook).map((kind) => currencyOfKind(rulebook, kind)))].join(', '),
  },
  { label: 'Start', value: formatDay(rulebook.start.date) },
  { label: 'Live since', value: formatDay(liveDate) },
];

export function Identifiers({ facts }: { facts: Listed }): ReactNode {
  return (
    <Card title="Identifiers">
      <Facts facts={factsFrom(facts)} />
    </Card>
  );
}

/** How the index appears to the outside, and the form that proposes a change to that. */
export function ListingCard({ view, followed }: { view: IndexView; followed?: Followed }): ReactNode {
  const { id, rulebook, listing, latest, liveDate } = view;
  const typed = followed?.values ?? listing.values;
  const live = latest && latest.day >= liveDate;
  return (
    <Card
      title="Public listing"
      hint={
        view.private
          ? 'Private: only people who are signed in, and keys with the scope, can read it.'
          : 'Public from its first live level.'
      }
      actions={
        live && (
          <Link className="link" href={publicIndexPath(id)}>
            Page and files
          </Link>
        )
      }
    >
      <Facts facts={factsFrom(view)} />
      {view.mayList && (
        <Disclosure summary="Propose a change to the listing" open={!!followed}>
          <Amending followed={followed} />
          <Form
            key={listing.stamp}

            action={proposeListingAction}
            values={{ indexId: id, follows: followed?.id, seen: listing.stamp }}
          >
            <Checkbox label="Keep it private" name="private" value="yes" defaultChecked={!!typed.private} />
            {variantsOf(rulebook).map((variant) => (
              <div key={variant} className="grid grid-cols-2 gap-3">
                <Input label={`ISIN, ${variant}`} name={`isin-${variant}`} defaultValue={typed[`isin-${variant}`]} />
                <Input
                  label={`Ticker, ${variant}`}
                  name={`ticker-${variant}`}
                  defaultValue={typed[`ticker-${variant}`]}
                />
              </div>
            ))}
            <Submit look="secondary">Submit for approval</Submit>
          </Form>
        </Disclosure>
      )}
    </Card>
  );
}
