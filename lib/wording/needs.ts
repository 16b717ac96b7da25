import type { Market } from '../engine/market/market';
import type { Need } from '../engine/needs';
import { formatDay } from './format';

/** What a day lacks, to stand in a sentence. */
export function describeNeed(market: Market, { kind, name, day }: Need): string {
  const what = {
    closes: `the closes from ${name}`,
    close: `the close of ${market.find(name)?.security.name}`,
    rate: `the exchange rate ${name}`,
    series: `the value of ${name}`,
  }[kind];
  return `${what} for ${formatDay(day)}`;
}
