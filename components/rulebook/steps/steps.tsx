'use client';

import type { ReactNode } from 'react';
import { Entry, Section } from '../controls';
import { useEditing } from '../editing';
import { AsInTheFormat } from '../shape-fields';
import { Basics } from './basics';
import { Events, Governance } from './governance';
import { Rebalance, Schedule } from './schedule';
import { Selection } from './selection';
import { Strategy } from './strategy';
import { Universe } from './universe';
import { Weighting } from './weighting';

export interface Step {
  name: string;
  /** The fields that it shows, so that a fault can lead to it. */
  fields: string[];
  content: ReactNode;
}

function List(): ReactNode {
  return (
    <Section
      title="The list"
      hint="Upload each list into the compositions table. The committee approves it as a review."
    >
      <Entry at="compositions" label="Its name in that table" offers={useEditing().data.compositions} />
    </Section>
  );
}

const step = (name: string, fields: string, content: ReactNode): Step => ({ name, fields: fields.split(' '), content });

/** Those that the steps show whole. */
const SHOWN =
  'kind id name description currency currencies calendar start variants formula reinvest exits replacement rebalance selection weighting schedule compositions committee underlying exposure points target maxExposure windows lag return legs reset rate dayCount fees';

/** The steps for a kind of index, in the order in which a methodology is told. */
export function stepsOf(kind: string): Step[] {
  const [isRuled, isBasket] = [kind === 'basket', kind === 'basket' || kind === 'committee-list'];
  const events = step('Events', 'formula reinvest exits replacement', <Events isRuled={isRuled} />);
  const own = isRuled
    ? [
        step('Universe', 'selection.screens selection.onePerIssuer', <Universe />),
        step('Selection', 'selection', <Selection />),
        step('Weighting', 'weighting', <Weighting />),
        step('Schedule', 'schedule rebalance', <Schedule />),
        events,
      ]
    : isBasket
      ? [
          step(
            'List',
            'compositions rebalance',
            <>
              <List />
              <Rebalance isRuled={false} />
            </>,
          ),
          events,
        ]
      : [
          step(
            'Strategy',
            'underlying exposure points target maxExposure windows lag return legs reset rate dayCount fees',
            <Strategy kind={kind} />,
          ),
        ];
  return [
    step(
      'Basics',
      'id name description currency currencies calendar start variants decimals.level',
      <Basics isBasket={isBasket} />,
    ),
    ...own,
    step('Governance', 'committee notice checks.move', <Governance isBasket={isBasket} />),
    step(
      'More',
      'decimals checks disruption intraday guideline halts spinOffs termination',
      <Section title="Rules that few indices change">
        <AsInTheFormat at="" except={SHOWN.split(' ')} />
      </Section>,
    ),
  ];
}
