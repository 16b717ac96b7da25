import { dec } from '@/lib/engine/decimal';
import { readingsOfDate } from '@/lib/files/tables/dates';
import { DECIMAL_MARKS, readNumber } from '@/lib/files/tables/numbers';
import { formatNumber } from '@/lib/wording/format';
import { asText, type Typed } from './yaml-draft';

// What cannot be read goes into the rules as it is typed, so that their check says what is wrong with it.

/** A point is the decimal mark, or a comma where it cannot be a thousands separator. */
const numberIn = (typed: string, percent?: boolean): string | undefined =>
  DECIMAL_MARKS.flatMap((mark) => readNumber(typed, mark, { range: 'any', percent }) ?? []).at(0);

const isPlain = (text: string): boolean => /^-?\d+(\.\d+)?$/.test(text);

const same = (text: string): string => text;

export type Notation = 'text' | 'code' | 'id' | 'day' | 'number' | 'percent';

export const NOTATIONS: Record<Notation, { shown(written: string): string; read(typed: string): Typed }> = {
  text: { shown: same, read: asText },
  code: { shown: same, read: (typed) => asText(typed.toUpperCase()) },
  id: { shown: same, read: (typed) => asText(typed.toLowerCase().replace(/\s+/g, '-')) },
  day: {
    shown: same,
    read(typed) {
      const readings = readingsOfDate(typed);
      return readings.length === 1 ? readings[0] : asText(typed);
    },
  },
  number: {
    shown: (written) => (isPlain(written) && written.length > 4 ? formatNumber(written) : written),
    read: (typed) => numberIn(typed) ?? asText(typed),
  },
  percent: {
    shown: (written) => (isPlain(written) ? dec(written).times(100).toFixed() : written.replace(/%$/, '')),
    read: (typed) => numberIn(typed, true)?.concat('%') ?? asText(typed),
  },
};
