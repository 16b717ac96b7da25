import { currencyCode } from '../tables/codes';
import { titleParts } from '../tables/header';
import { clean } from '../tables/sheet-marks';
import type { DatedColumns, ValueColumn } from './dated-columns';
import type { Looking, Shape } from './shape';

/** The key that central banks give a series, such as EST.B.EU000A2X2A25.WT. */
const SERIES_KEY = /(?:^|\()((?:[A-Z0-9_]+\.){2,}[A-Z0-9_]+)(?:$|\))/;
const keyOf = ({ labels }: ValueColumn): string | undefined =>
  labels.map((label) => SERIES_KEY.exec(label)?.[1]).find(Boolean);

const isCurrency = (label: string): boolean => /^[A-Z]{3}$/.test(label) && !!currencyCode(label);

/** Base and quote, from a header such as EUR/USD or from the key of one of the euro's rates. */
function pairOf(column: ValueColumn): string[] | undefined {
  const quote = /^(?:EXR|BBEX3)\.\w\.([A-Z]{3})\.EUR\./.exec(keyOf(column) ?? '')?.[1];
  const pairs = [column.ticker ?? '', ...column.labels].map(
    (label) => /^([A-Z]{3})[/ -]?([A-Z]{3})(?:=X| Curncy)?$/.exec(label)?.slice(1) ?? [],
  );
  return quote ? ['EUR', quote] : pairs.find((pair) => pair.length === 2 && pair.every(isCurrency));
}

function exchangeRates(dated: DatedColumns, pairs: readonly (readonly string[])[], name = 'Exchange rates'): Shape {
  return {
    name,
    table: 'fx',
    heading: dated.heading,
    firstRow: dated.firstRow,
    takes: [],
    parts: dated.columns.map((column, i) =>
      dated.part('fx', column, { base: pairs[i][0], quote: pairs[i][1], rate: column }),
    ),
  };
}

/** A column for each currency. Only the ECB's order of them tells their base. */
export function currencyColumns(dated: DatedColumns, { mapping, given, identities }: Looking): Shape | undefined {
  const codes = dated.columns.map(({ labels }) => labels[0]);
  const isEcb = /^USD,JPY,/.test(codes.join()) && codes.every((code) => /^[A-Z]{3}$/.test(code));
  if (
    !isEcb &&
    (codes.length === 0 || !codes.every(isCurrency) || (!given && codes.some((code) => identities.knows(code))))
  )
    return undefined;
  const base = mapping.pair?.split('/')[0] ?? (isEcb ? 'EUR' : undefined);
  const shape = exchangeRates(
    dated,
    codes.map((code) => [base ?? '', code]),
    isEcb ? 'ECB reference rates' : undefined,
  );
  const question = { asks: 'pair' as const, message: 'does not say which currency these are the rates for one of' };
  return { ...shape, takes: isEcb ? [] : ['pair'], ...(!base && { parts: [], question }) };
}

/** Columns of interest rates, levels or exchange rates, each named by what is above it. */
export function namedColumns(dated: DatedColumns, { mapping, given }: Looking): Shape | undefined {
  const { heading, firstRow, dateTitle } = dated;
  const term = heading.parts.findIndex(({ key }) => key === 'maturitylevel');
  const columns = dated.columns.filter(({ at }) => at !== term);
  if (columns.length === 0) return undefined;
  const [only] = columns.length === 1 ? columns : [];
  // Statistical offices head their columns with codes, beside a date that is called as no person would.
  const isCoded = (column: ValueColumn): boolean =>
    !!keyOf(column) ||
    (/^(DATE|observation_date|Time Period)$/i.test(dateTitle) &&
      !/^[Dd]ate$/.test(dateTitle) &&
      /^[A-Z0-9_.]+$/.test(column.labels[0]));

  const pairs = columns.map((column) =>
    only && mapping.pair?.includes('/') ? mapping.pair.split('/') : pairOf(column),
  );
  const isSeries =
    mapping.series ??
    (given === 'series' || (!given && !mapping.pair && columns.every((each) => isCoded(each) && !keyOf(each))));
  if (!isSeries && pairs.every((pair) => pair !== undefined))
    return { ...exchangeRates(dated, pairs), takes: only ? ['series', 'pair'] : [] };

  const shape = { name: 'Series', table: 'series' as const, heading, firstRow, parts: [] };
  const takes: Shape['takes'] = only ? ['series', 'security', 'pair'] : [];
  if (only && term >= 0) {
    const series = mapping.series ?? {
      at: term,
      title: heading.titles[term],
      made: (cell: string) => `EURIBOR${clean(cell).toUpperCase()}`,
    };
    return {
      ...shape,
      name: 'Euribor series',
      takes: ['series'],
      parts: [dated.part('series', only, { series, value: only })],
    };
  }
  const isNameless = !!only && /^(value|wert|valeur|rate|level|obsvalue|taux)$/.test(titleParts(only.labels[0]).key);
  if (only && !mapping.series && (isNameless || !(isSeries || isCoded(only))))
    return {
      ...shape,
      takes,
      question: { asks: 'series', message: `does not say what its column “${only.labels[0]}” is` },
    };
  if (!only && given !== 'series' && !columns.every(isCoded)) return undefined;
  return {
    ...shape,
    takes,
    parts: columns.map((column) =>
      dated.part('series', column, {
        series: (only && mapping.series) || (keyOf(column) ?? column.labels[0]),
        value: column,
      }),
    ),
  };
}
