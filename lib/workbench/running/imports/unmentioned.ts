import { lastAtMost } from '../../../engine/collections';
import type { PriceColumn } from '../../../engine/market/price-columns';
import type { SharesRow } from '../../../engine/market/rows';
import { ScaledColumnBuilder } from '../../../engine/market/scaled-column';
import type { TableContent } from '../../../files/layouts/shape';
import { TABLES } from '../../../files/tables/definitions';
import type { ReadPrices } from '../../../files/tables/read-prices';
import { formatNumber, listed, plural } from '../../../wording/format';
import type { StoredMarket } from '../../record/market/market-state';
import { supersedingKey, textAt } from '../../record/market/new-rows';

// A file changes only what it mentions. What it has no column for is taken from the record.

function withVolumes(
  stored: StoredMarket,
  { prices, withoutVolume }: ReadPrices,
): { prices: Map<string, PriceColumn>; notes: string[] } {
  if (withoutVolume !== 'all' && withoutVolume.size === 0) return { prices, notes: [] };
  let [kept, none] = [0, 0];
  const columns = [...prices].map(([id, column]): [string, PriceColumn] => {
    const known = stored.prices.get(id);
    if (!known) return ((none += withoutVolume === 'all' ? column.days.length : 0), [id, column]);
    const volumes = new ScaledColumnBuilder(column.days.length);
    column.days.forEach((day, i) => {
      const at = lastAtMost(known.days, day);
      const isUnstated =
        withoutVolume === 'all' || (withoutVolume.has(column.rows[i]) && textAt(column.volumes, i) === '0');
      const volume = isUnstated && known.days[at] === day ? textAt(known.volumes, at) : textAt(column.volumes, i);
      if (isUnstated && volume !== '0') kept++;
      else if (withoutVolume === 'all') none++;
      volumes.push(volume);
    });
    return [id, { ...column, volumes: volumes.build() }];
  });
  const notes = [
    kept > 0 && `Volumes on record that it does not give are kept: ${formatNumber(kept)}.`,
    none > 0 && `It has no volumes, so ${plural(none, 'close')} will count as not traded in an ADV.`,
  ];
  return { prices: new Map(columns), notes: notes.filter((note) => note !== false) };
}

/** The terms of an action stand together: an old currency must not be taken for a new amount's. */
const KEPT_OF_ACTIONS = ['announced', 'tax'];

export function withUnmentioned(
  stored: StoredMarket,
  content: TableContent,
): { content: TableContent; notes: string[] } {
  if (content.table === 'prices') {
    const { prices, notes } = withVolumes(stored, content);
    return { content: { ...content, prices }, notes };
  }
  const { table, columns } = content;
  const unmentioned = TABLES[table].columns
    .map(({ name }) => name)
    .filter((name) => !columns.includes(name) && (table !== 'actions' || KEPT_OF_ACTIONS.includes(name)));
  if (TABLES[table].replacedBy || unmentioned.length === 0) return { content, notes: [] };

  const names = new Set<string>();
  let count = 0;
  const rows = content.rows.map(({ row, values }) => {
    const { id, date } = values as SharesRow;
    // A new share count leaves the free float as it was.
    const known =
      stored.rows.get(table)?.get(supersedingKey(table, values))?.[0].values ??
      (table === 'shares' ? stored.market.find(id)?.shares.at(date) : undefined);
    const kept = Object.entries(Object(known)).filter(([name]) => unmentioned.includes(name));
    for (const [name] of kept) names.add(name);
    count += Number(kept.length > 0);
    return { row, values: { ...values, ...Object.fromEntries(kept) } };
  });
  const notes =
    count > 0
      ? [`It has no column for ${listed([...names], 'or')}, so what is on record is kept in ${plural(count, 'row')}.`]
      : [];
  return { content: { ...content, rows }, notes };
}
