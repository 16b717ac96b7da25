import { createWriteStream, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { Chance } from '../lib/demo/chance';
import { Calendars } from '../lib/engine/calendar/calendars';

export const LAST_DAY = '2019-08-14';

/**
 * An invented market in the shape of us-large-caps: 2,800 days from July 2008, dividends in most quarters and a few splits. It
 * is made once, and kept among the temporary files. Each hundred securities are also a list.
 */
export async function generatedMarket(securities: number): Promise<string> {
  const folder = path.join(tmpdir(), `quorum-bench-${securities}`);
  if (existsSync(path.join(folder, 'done'))) return folder;
  mkdirSync(folder, { recursive: true });
  const chance = new Chance(securities);
  const days = new Calendars().get('XNYS').openDays('2008-07-01', LAST_DAY);
  const ids = Array.from({ length: securities }, (_, i) => `S${i}`);
  const closes = ids.map(() => chance.magnitude(10, 200));
  const actions: string[] = [];

  function* prices(): Generator<string> {
    yield 'date,id,close,volume\n';
    for (const [n, day] of days.entries()) {
      const common = 0.0003 + 0.008 * chance.normal();
      yield ids
        .map((id, i) => {
          closes[i] = Math.max(2, closes[i] * Math.exp(common + 0.012 * chance.normal()));
          if (n > 0 && n < days.length - 1 && closes[i] > 300 && chance.happens(0.01)) {
            actions.push(`${day},${id},split,,2`);
            closes[i] /= 2;
          } else if (n > 0 && n < days.length - 1 && i % 4 > 0 && (n + i) % 63 === 0)
            actions.push(`${day},${id},cash_dividend,${(closes[i] * 0.005 + 0.01).toFixed(2)},`);
          return `${day},${id},${closes[i].toFixed(2)},${Math.round(chance.between(1e3, 9e4)) * 100}\n`;
        })
        .join('');
    }
  }
  await pipeline(prices(), createGzip({ level: 6 }), createWriteStream(path.join(folder, 'prices.csv.gz')));

  const tables = {
    actions: ['ex_date,id,type,amount,ratio', ...actions],
    securities: ['id,name,currency,exchange,country', ...ids.map((id) => `${id},Invented ${id},USD,XNYS,US`)],
    shares: ['date,id,shares', ...ids.map((id) => `2008-07-01,${id},${Math.round(chance.magnitude(1e7, 5e9))}`)],
    lists: ['list,id,from', ...ids.map((id, i) => `list-${Math.floor(i / 100)},${id},2008-07-01`)],
    withholding: ['date,country,percent', '2000-01-01,US,30'],
  };
  for (const [table, lines] of Object.entries(tables))
    writeFileSync(path.join(folder, `${table}.csv`), `${lines.join('\n')}\n`);
  writeFileSync(path.join(folder, 'done'), '');
  return folder;
}
