import { groupBy } from '../../engine/collections';
import { dateOf, dayFromNumber } from '../../engine/day';
import type { PriceColumn } from '../../engine/market/price-columns';
import type { ActionRow } from '../../engine/market/rows';
import { valueAt } from '../../engine/market/scaled-column';
import { isIsin } from '../isin';
import { columnOf } from '../tables/definitions';
import { namesOf, normalised, titleParts } from '../tables/header';
import type { ColumnChoices } from '../tables/mapping';
import type { Notes } from '../tables/notes';
import { isMissing, readNumber } from '../tables/numbers';
import type { NumberedRow } from '../tables/read-table';
import { clean } from '../tables/sheet-marks';
import { asTraded, type HistoryHeader } from './as-traded';
import type { DatedColumns, ValueColumn } from './dated-columns';
import type { Looking, Shape, TableContent, TablePart } from './shape';

const ROLES = {
  close: namesOf(columnOf('prices', 'close')),
  volume: namesOf(columnOf('prices', 'volume')),
  adjusted:
    'adjclose adjustedclose closeadj adjcloseprice adjprice adjustedprice bereinigterschlusskurs clotureajustee'.split(
      ' ',
    ),
  dividend: 'dividend dividends dividendamount exdividend divcash dividende dividenden dividendes'.split(' '),
  gain: ['capitalgains'],
  split: 'split splits splitcoefficient splitratio splitfactor stocksplits'.split(' '),
};

type Roles = Partial<Record<keyof typeof ROLES, ValueColumn>>;

/** Each with the label that gives it its role in front, and never a price in percent or a volume in money. */
const rolesAmong = (columns: readonly ValueColumn[]): Roles =>
  Object.fromEntries(
    Object.entries(ROLES).flatMap(([role, names]) => {
      const labelled = columns.flatMap((column) =>
        column.labels.flatMap((label) => {
          const { key, unit } = titleParts(label);
          const fits = names.includes(key) && !unit?.percent && !(role === 'volume' && unit?.currency);
          return fits ? { rank: names.indexOf(key), column: { ...column, labels: [label] } } : [];
        }),
      );
      return labelled
        .sort((a, b) => a.rank - b.rank)
        .slice(0, 1)
        .map(({ column }) => [role, column]);
    }),
  );

function withChosen(roles: Roles, columns: readonly ValueColumn[], chosen: ColumnChoices = {}): Roles {
  const [close, volume] = (['close', 'volume'] as const).map((role) => {
    const title = chosen[role];
    return title === undefined
      ? roles[role]
      : columns.find(({ labels }) => labels.some((label) => normalised(label) === normalised(title)));
  });
  // One that is called adjusted stays so.
  return { ...roles, close: close?.at === roles.adjusted?.at ? undefined : close, volume };
}

const figureIn = (cells: readonly string[], column: ValueColumn | undefined): number =>
  Number(readNumber(cells[column?.at ?? -1]?.trim() ?? '', '.', { range: 'any' }) ?? 0);

function partsOf(
  dated: DatedColumns,
  id: string,
  { close, adjusted, volume, dividend, gain, split }: Roles,
): TablePart[] {
  const events = (type: string, term: string, column: ValueColumn | undefined, nothing: RegExp): TablePart[] =>
    column
      ? [
          dated.part('actions', column, { id, type, [term]: column }, (cells) => {
            const cell = clean(cells[column.at] ?? '');
            if (isMissing(cell) || nothing.test(cell)) return '';
            return column === gain && figureIn(cells, dividend) >= figureIn(cells, gain)
              ? 'Capital gains that the dividend beside them is taken to include are passed over'
              : undefined;
          }),
        ]
      : [];
  const price = close ?? adjusted;
  return [
    ...(price ? [dated.part('prices', price, { id, close: price, volume })] : []),
    ...events('cash_dividend', 'amount', dividend, /^0([.,]0*)?$/),
    ...events('special_dividend', 'amount', gain, /^0([.,]0*)?$/),
    ...events('split', 'ratio', split, /^[01]([.,]0*)?$/),
  ];
}

const FEWEST_MONTHS = 3;

/** What a history shows of itself that no single row does. */
function noteOddities(id: string, { days, closes, rows }: PriceColumn, notes: Notes): void {
  if (days.length >= FEWEST_MONTHS && days.every((day) => dateOf(dayFromNumber(day)) === 1))
    notes.add(
      `There is one close of ${id} a month, dated the first. Such a row usually holds the month's last close. An index needs daily ones.`,
    );
  for (let i = 1; i < days.length; i++) {
    const [from, to] = [i - 1, i].map((at) => valueAt(closes, at));
    if (Math.abs(Math.abs(Math.log10(to.div(from).toNumber())) - 2) < 0.1)
      notes.count(
        'Closes that change a hundredfold, as between pence and pounds, are stored as they are',
        rows[i],
        dayFromNumber(days[i]),
      );
  }
}

function settled(contents: TableContent[], header: HistoryHeader, { mapping }: Looking, notes: Notes): TableContent[] {
  const prices = contents.find((content) => content.table === 'prices');
  const actions = contents.find((content) => content.table !== 'prices');
  if (!prices) return contents;
  const own = groupBy((actions?.rows ?? []) as NumberedRow<ActionRow>[], ({ values }) => values.id);
  const histories = [...prices.prices].map(([id, closes]) => {
    noteOddities(id, closes, notes);
    return asTraded({ id, closes, actions: own.get(id) ?? [] }, header, mapping.closes, notes);
  });
  return [
    {
      ...prices,
      prices: new Map(histories.map(({ id, closes }) => [id, closes])),
      downloads: histories.map(({ download }) => download),
    },
    ...(actions ? [{ ...actions, rows: histories.flatMap((history) => history.actions) }] : []),
  ];
}

/** The closes of one security or of several side by side, with any volumes, dividends and splits. */
export function priceHistory(dated: DatedColumns, looking: Looking): Shape | undefined {
  const { mapping, identities, names, given, headings, isOneOfSeveral } = looking;
  const { columns, heading, firstRow } = dated;
  // PRICE and LAST are tickers too.
  if (columns.every(({ labels }) => labels.every((label) => identities.knows(label)))) return undefined;
  const isOnlyClose = columns.length === 1 && mapping.security && !mapping.series && given !== 'actions';
  const groups = [...groupBy(columns, ({ ticker }) => ticker)].map(([ticker, own]) => {
    const roles = withChosen(rolesAmong(own), own, mapping.columns);
    return { ticker, roles: isOnlyClose && Object.keys(roles).length === 0 ? { close: own[0] } : roles };
  });
  const [{ ticker, roles }] = groups.length > 0 ? groups : [{ ticker: undefined, roles: {} as Roles }];
  const price = roles.close ?? roles.adjusted;
  if (!price && !roles.dividend && !roles.split) return undefined;

  const isOne = groups.length === 1;
  const shape = {
    name: 'Price history',
    table: price ? ('prices' as const) : ('actions' as const),
    heading,
    firstRow,
    columns:
      isOne && price && firstRow === heading.row
        ? { close: price.labels[0], volume: roles.volume?.labels[0] ?? '' }
        : undefined,
    takes: [...(isOne ? (['security', 'series', 'pair'] as const) : []), 'closes' as const],
  };
  const [base, quote] = mapping.pair?.split('/') ?? [];
  if (isOne && price && mapping.series)
    return {
      ...shape,
      table: 'series',
      parts: [dated.part('series', price, { series: mapping.series, value: price })],
    };
  if (isOne && price && quote)
    return { ...shape, table: 'fx', parts: [dated.part('fx', price, { base, quote, rate: price })] };

  const isinsAbove = headings.flatMap(({ grid, row, titles }) =>
    grid === heading.grid && row < firstRow ? titles.filter(isIsin) : [],
  );
  const byName =
    isOne && !mapping.security && !ticker
      ? [...names, ...isinsAbove].find((name) => identities.knows(name))
      : undefined;
  const id = isOne ? (mapping.security ?? ticker ?? byName) : ticker;
  if (!id)
    return {
      ...shape,
      parts: [],
      question: {
        asks: 'security',
        message: `does not say which security it is for${isOneOfSeveral ? '. Name each sheet after its ticker, if they are for several' : ''}`,
      },
    };
  const header = {
    hasAdjustedClose: !!roles.adjusted,
    isAdjusted: !roles.close,
    hasStockSplits: !!roles.split && titleParts(roles.split.labels[0]).key === 'stocksplits',
  };
  return {
    ...shape,
    parts: groups.flatMap((group) => partsOf(dated, isOne ? id : (group.ticker ?? ''), group.roles)),
    finish(contents, notes) {
      if (byName) notes.add(`It is taken to be for ${byName}, going by its name or its title.`);
      return settled(contents, header, looking, notes);
    },
  };
}
