import { groupBy } from '../engine/collections';
import { Market } from '../engine/market/market';
import { toCsv } from '../files/csv-out';
import { readMarketFolder } from '../files/market-folder';
import { checkMarket } from '../quality/check-market';
import { CHECK_NAMES } from '../wording/labels';
import { inform, print } from './options';
import { folderOptions, type FormatFlags } from './reading-flags';

export async function check(flags: FormatFlags & { data: string }): Promise<void> {
  const market = new Market(await readMarketFolder(flags.data, folderOptions(flags)));
  const findings = checkMarket(market);
  print(
    toCsv([
      ['check', 'subject', 'date', 'message'],
      ...findings.map(({ check, subject, day, message }) => [check, subject, day, message]),
    ]),
  );
  for (const [kind, own] of groupBy(findings, (finding) => finding.check))
    inform(`${CHECK_NAMES[kind]}: ${own.length}`);
}
