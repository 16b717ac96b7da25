import { Document, isScalar, visit } from 'yaml';
import type { Day } from '../../engine/day';
import { capitalised } from '../../wording/format';
import { CAPPING_SCHEMES } from './capping-schemes';

/** What a design takes from the workspace, so that it runs as it comes. */
export interface Setting {
  id: string;
  currency: string;
  calendar: string;
  start: Day;
  theme: string;
  /** A field with numbers. */
  score: string;
  list: string;
  underlying: { index: string } | { series: string };
  rate: string;
}

interface Design {
  name: string;
  summary: string;
  /** The calculation days of data that it needs before its start. */
  history: number;
  rules(setting: Setting): object;
}

const CALCULATION = {
  variants: ['PR', 'GTR'],
  formula: 'divisor',
  decimals: { level: '2', price: '6', fx: '6', divisor: '6' },
  fxRoute: 'freshest',
};

const basket = (months: number[], selection: object, weighting: object): object => ({
  kind: 'basket',
  ...CALCULATION,
  schedule: {
    months: months.map(String),
    day: { nth: '3', weekday: 'friday' },
    roll: 'following',
    selection: { daysBefore: '5', of: 'rolled' },
  },
  selection,
  weighting,
});

const QUARTERLY = [3, 6, 9, 12];
const YIELD = { dividendYield: { months: '12' } };
const VOLATILITY = { volatility: { days: '126' } };
const largest = (count: number): object => ({
  rank: { by: 'free-float-cap' },
  pick: { count: String(count), buffer: { always: String(count * 0.8), keepUpTo: String(count * 1.2) } },
});

export const GALLERY: Record<string, Design> = {
  thematic: {
    name: 'Thematic',
    summary: 'The companies that analysts judge relevant to a theme, equally weighted.',
    history: 10,
    rules: ({ theme }) => basket([3, 9], { screens: [{ type: 'theme', theme }] }, { by: 'equal' }),
  },
  capped: {
    name: 'Capped market cap',
    summary: 'The 50 largest by free float, with a buffer and a cap of 10%.',
    history: 10,
    rules: () => basket(QUARTERLY, largest(50), { by: 'free-float-cap', limits: CAPPING_SCHEMES.single.limits }),
  },
  equal: {
    name: 'Equal weight',
    summary: 'The 50 largest, each with the same weight.',
    history: 10,
    rules: () => basket(QUARTERLY, largest(50), { by: 'equal' }),
  },
  dividend: {
    name: 'Dividend',
    summary: 'The 30 highest yields, weighted by their yield.',
    history: 260,
    rules: () =>
      basket(
        [3, 9],
        {
          screens: [{ type: 'measure', of: YIELD, min: '1%', max: '12%' }],
          rank: { by: 'measure', of: YIELD },
          pick: { count: '30' },
        },
        { by: 'measure', of: YIELD },
      ),
  },
  calm: {
    name: 'Low volatility',
    summary: 'The calmest fifth, and the calmer the heavier.',
    history: 135,
    rules: () =>
      basket(
        QUARTERLY,
        { rank: { by: 'measure', of: VOLATILITY, order: 'lowest' }, pick: { share: '20%' } },
        { by: 'measure', of: { inverse: VOLATILITY } },
      ),
  },
  esg: {
    name: 'ESG',
    summary: 'A screen on a score of your own, which also tilts the weights.',
    history: 10,
    rules: ({ score: field }) =>
      basket(
        [3, 9],
        { screens: [{ type: 'measure', of: { field }, min: '50', minCurrent: '45' }] },
        { by: 'measure', of: { product: ['free-float-cap', { field }] }, limits: CAPPING_SCHEMES.single.limits },
      ),
  },
  list: {
    name: 'Committee list',
    summary: 'No rules of selection: the committee gives the names and their weights.',
    history: 0,
    rules: ({ list }) => ({ kind: 'committee-list', ...CALCULATION, compositions: list }),
  },
  'risk-control': {
    name: 'Risk control',
    summary: 'An index and cash, mixed each day to aim at a volatility of 10%.',
    history: 65,
    rules: ({ underlying, rate }) => ({
      ...{ kind: 'volatility-target', underlying, target: '10%', maxExposure: '100%', windows: ['20', '60'] },
      ...{ rate: { series: rate }, dayCount: 'calendar/360', decimals: { level: '2' } },
    }),
  },
  decrement: {
    name: 'Decrement',
    summary: 'An index less 5% a year. The same design gives leveraged and short versions.',
    history: 0,
    rules: ({ underlying }) => ({
      ...{ kind: 'fixed-exposure', underlying, exposure: '100%', fees: { decrement: '5%' } },
      ...{ dayCount: 'calendar/365', decimals: { level: '2' } },
    }),
  },
};

export function designYaml({ name, rules }: Design, setting: Setting): string {
  const { id, currency, calendar, start } = setting;
  const content = {
    id,
    name: `My ${name.split(' ').map(capitalised).join(' ')} Index`,
    currency,
    calendar,
    start: { date: start, level: '1000' },
    ...rules(setting),
  };
  const document = new Document(content, { schema: 'failsafe', aliasDuplicateObjects: false });
  visit(document, { Seq: (_, node) => void (node.flow = node.items.every(isScalar)) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
