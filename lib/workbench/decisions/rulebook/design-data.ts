import { BUILT_IN_CALENDARS } from '../../../engine/calendar/calendars';
import { cached, groupBy } from '../../../engine/collections';
import { later, type Day } from '../../../engine/day';
import { majorCurrency } from '../../../engine/market/exchange-rates';
import type { Market } from '../../../engine/market/market';
import { isBasket } from '../../../engine/rulebook/kind';
import { isFigure } from '../../../engine/selection/measures';
import { designYaml, GALLERY } from '../../../files/rulebooks/gallery';
import type { StoredIndex } from '../../record/indices/stored-index';
import { ALWAYS } from '../../record/market/decided-themes';
import type { StoredMarket } from '../../record/market/market-state';
import { themeIds } from '../../record/themes/stored-themes';

/** What the workspace has, for the designer to offer. */
export interface DesignData extends Record<
  'calendars' | 'themes' | 'lists' | 'compositions' | 'series' | 'scores',
  string[]
> {
  /** Each field that is read as text, with its values. */
  texts: Record<string, string[]>;
}

const MOST_VALUES = 60;

const distinct = (names: readonly (string | undefined)[] = []): string[] =>
  [...new Set(names)].filter((name) => name !== undefined).sort();

const known = new WeakMap<Market, DesignData>();

export const designDataOf = (stored: StoredMarket): DesignData =>
  cached(known, stored.market, () => {
    const { securities = [], fields = [], lists, compositions, series, holidays = [] } = stored.market.data;
    const values = [...groupBy(fields, ({ field }) => field)].map(
      ([name, rows]) => [name, distinct(rows.map(({ value }) => value))] as const,
    );
    const texts = [['sector', distinct(securities.map(({ sector }) => sector))] as const, ...values];
    return {
      calendars: distinct([...BUILT_IN_CALENDARS, ...holidays.map(({ exchange }) => exchange)]),
      themes: themeIds(stored),
      lists: distinct(lists?.map(({ list }) => list)),
      compositions: distinct(compositions?.map(({ index }) => index)),
      series: distinct(series?.map((row) => row.series)),
      scores: values.flatMap(([name, all]) => (all.some(isFigure) ? name : [])),
      texts: Object.fromEntries(texts.filter(([, all]) => all.length <= MOST_VALUES)),
    };
  });

const commonest = (names: readonly string[]): string | undefined =>
  [...groupBy(names, (name) => name)].sort(([, a], [, b]) => b.length - a.length).at(0)?.[0];

const firstOf = (rows: readonly { date: Day }[] = []): Day =>
  rows.reduce((first, { date }) => (date < first ? date : first), rows.at(0)?.date ?? '');

/** No level of an index is as low as this, and no interest rate in percent as high. */
const HIGHEST_RATE = 30;

/** A design from the gallery, set to the workspace's own data and to the first day on which that is enough for it. */
export function galleryYaml(
  { design: wantedKey = '', theme: wantedTheme }: { design?: string; theme?: string },
  stored: StoredMarket,
  indices: readonly StoredIndex[],
  today: Day,
): string {
  const { market } = stored;
  const key = Object.hasOwn(GALLERY, wantedKey) ? wantedKey : 'capped';
  const [design, data, { securities = [], shares, themes, fields, compositions, series }] = [
    GALLERY[key],
    designDataOf(stored),
    market.data,
  ];
  const isRate = (name: string): boolean => Number(market.seriesRow(name, today)?.value) < HIGHEST_RATE;
  const base = indices.find(({ rulebook }) => isBasket(rulebook))?.rulebook;
  const setting = {
    theme:
      data.themes.find((id) => id === wantedTheme) ??
      commonest(themes?.map(({ theme }) => theme) ?? []) ??
      data.themes[0],
    score: data.scores.find((name) => /esg/i.test(name)) ?? data.scores.at(0) ?? 'esg',
    list: data.compositions.at(0) ?? 'my-list',
    underlying: base ? { index: base.id } : { series: data.series.find((name) => !isRate(name)) ?? 'my-series' },
    rate: data.series.find(isRate) ?? 'my-rate',
  };
  const isOverlay = 'underlying' in design.rules({ ...setting, id: '', currency: '', calendar: '', start: '' });
  const calendar =
    (isOverlay && base?.calendar) || (commonest(securities.map(({ exchange }) => exchange)) ?? 'WEEKDAYS');
  const days = market.calendars.get(calendar);
  const firstCloses = market.listings.flatMap(({ firstCloseDay }) => firstCloseDay ?? []).sort();
  const ofSeries = (name?: string): Day => firstOf(series?.filter((row) => row.series === name));
  const first = isOverlay
    ? (base?.start.date ?? ofSeries(setting.underlying.series))
    : firstCloses[firstCloses.length >> 1];
  const alsoNeeded = {
    thematic: firstOf(themes?.filter(({ theme }) => theme === setting.theme)),
    esg: firstOf(fields?.filter(({ field }) => field === setting.score)),
    list: firstOf(compositions?.filter(({ index }) => index === setting.list)),
    'risk-control': ofSeries(setting.rate),
  }[key];
  const dated = [alsoNeeded, isOverlay || key === 'list' ? undefined : firstOf(shares)].flatMap((day) =>
    day && day !== ALWAYS ? days.shift(day, Math.min(design.history, 6)) : [],
  );
  const wanted = [days.shift(first || today, design.history), ...dated].reduce(later);
  const taken = new Set(indices.map(({ id }) => id));
  let id = `my-${key}`;
  for (let n = 2; taken.has(id); n++) id = `my-${key}-${n}`;
  return designYaml(design, {
    ...setting,
    id,
    calendar,
    currency:
      (isOverlay && base?.currency) || majorCurrency(commonest(securities.map(({ currency }) => currency)) ?? 'USD'),
    // With too short a history it starts all the same, on what there is.
    start: days.following(wanted <= (market.lastPriceDay ?? today) ? wanted : days.shift(first || today, 6)),
  });
}
