import type { Basket } from '../../../engine/basket/basket';
import type { ExtraordinaryChange, Reweighting } from '../../../engine/basket/extraordinary';
import { byId } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { dec, sum } from '../../../engine/decimal';
import { applyScreen } from '../../../engine/selection/screens';
import { selectionDayOf } from '../../../engine/selection/selection-day';
import { store } from '../../../engine/stored';
import type { ExtraordinaryFigures } from '../../../wording/announcements/facts';
import { weightChangeTable } from '../../../wording/announcements/layout';
import { formatDay, formatPercent, plural, sentence, someOf } from '../../../wording/format';
import { screenFailure } from '../../../wording/screens';
import { invalid } from '../../base/errors';
import { shortNotice } from '../../deciding/dated-kind';
import type { Prepared } from '../../deciding/propose';
import { projectedTo } from '../../record/indices/projection';
import type { StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { extraordinaryKind } from './kind';
import {
  afterNextClose,
  checkAvailable,
  checkDiscretion,
  projectedFor,
  weightedByRules,
  weightsOf,
} from './trying-changes';

/** A whole new composition. With no weights it is weighted by the rules. */
export interface Recomposition {
  event: 'recompose';
  day: Day;
  members: { id: string; weight?: string }[];
}

function targetsOf(
  basket: Basket,
  { members }: Recomposition,
  held: readonly string[],
  lastClose: Day,
): Reweighting['targets'] {
  const { rulebook } = basket;
  const given = members.flatMap(({ id, weight }) => (weight ? { id, weight } : []));
  if (given.length === 0 && rulebook.kind === 'basket')
    return weightedByRules(
      selectionDayOf(basket, lastClose),
      rulebook,
      members.map(({ id }) => id),
      held,
    );
  if (given.length < members.length)
    throw invalid('Give a weight for each company, or for none to have them weighted by the rules.');
  const total = sum(given.map(({ weight }) => dec(weight)));
  if (!total.eq(1)) throw invalid(`The weights add up to ${formatPercent(total)}. Make that 100%.`);
  return given.toSorted(byId);
}

/** The committee may choose them all the same. Its vote stands for the theme screen. */
function failedScreens(basket: Basket, newcomers: readonly string[], lastClose: Day): string[] {
  const { rulebook, market } = basket;
  const on = selectionDayOf(basket, lastClose);
  const screens = rulebook.kind === 'basket' ? rulebook.selection.screens.filter(({ type }) => type !== 'theme') : [];
  return newcomers
    .map((id) => market.listing(id))
    .flatMap((listing) =>
      screens.flatMap((screen) => {
        const check = applyScreen(on, screen, listing, false);
        return check.passed
          ? []
          : `${listing.security.name} does not pass the screens. ${screenFailure(screen, store(check), false, rulebook.currency)}`;
      }),
    );
}

export async function prepareRecomposition(
  index: StoredIndex,
  request: Recomposition,
): Promise<Prepared<ExtraordinaryChange>> {
  const { rulebook, lastDay: lastClose = request.day } = index;
  const { event, day, members } = request;
  checkDiscretion(index, event);
  const stored = await loadMarket();
  const [without] = await projectedFor(index, stored, day);
  const { basket } = without;
  const ids = members.map(({ id }) => id);
  const nameOf = (id: string): string => basket.market.listing(id).security.name;
  const twice = ids.find((id, i) => ids.indexOf(id) < i);
  if (ids.length === 0) throw invalid('Choose at least one company.');
  if (twice) throw invalid(`${nameOf(twice)} is in the list twice.`);
  for (const id of ids) checkAvailable(basket, id, lastClose, day);

  const held = afterNextClose(without).holdings.map(({ id }) => id);
  const change: ExtraordinaryChange = { kind: 'reweight', day, targets: targetsOf(basket, request, held, lastClose) };
  const [withIt] = await projectedTo(index, stored, day, change);
  const announced: ExtraordinaryFigures = {
    kind: 'extraordinary',
    event,
    day,
    weights: weightsOf(without, withIt),
    weightsDay: basket.market.lastPriceDayBy(day) ?? lastClose,
  };
  const [added, dropped] = [ids.filter((id) => !held.includes(id)), held.filter((id) => !ids.includes(id))];
  const moves = [
    added.length > 0 && `Added: ${sentence(someOf(added.map(nameOf)))}`,
    dropped.length > 0 && `Dropped: ${sentence(someOf(dropped.map(nameOf)))}`,
  ];
  return {
    kind: extraordinaryKind,
    index,
    title: `${rulebook.name}: a new composition`,
    day,
    content: change,
    sheet: {
      summary: [
        `The ${rulebook.name} gets ${plural(ids.length, 'component')} at the close of ${formatDay(day)}.`,
        ...moves,
        'The level does not jump.',
      ]
        .filter(Boolean)
        .join(' '),
      warnings: [
        ...failedScreens(basket, added, lastClose),
        ...shortNotice(index, basket.calendar, basket.calendar.shift(day, 1)),
      ],
      tables: [weightChangeTable(announced)],
    },
    announced,
    entered: { members: membersText(members) },
  };
}

/** As its form sends them: a line each, with any weight in percent after a tab. */
const membersText = (members: Recomposition['members']): string =>
  members.map(({ id, weight }) => (weight ? `${id}\t${dec(weight).times(100).toFixed()}` : id)).join('\n');
