import { byId, compareText, groupBy } from '../engine/collections';
import type { Day } from '../engine/day';
import type { DescriptionRow, MarketTables } from '../engine/market/rows';

/** A company that can be found and judged, whether or not it is a security. */
export interface Described {
  id: string;
  name: string;
  country?: string;
  sector?: string;
  description?: string;
  /** None where its description has no date. */
  describedOn?: Day;
  isSecurity: boolean;
}

type Tables = Pick<MarketTables, 'securities' | 'descriptions'>;

/** The latest description by a day. Failing that one with no date, and failing that the earliest. */
function describedBy(
  rows: readonly DescriptionRow[],
  own: string | undefined,
  day: Day,
): Partial<DescriptionRow> | undefined {
  const dated = rows.filter(({ date }) => date).sort((a, b) => compareText(a.date ?? '', b.date ?? ''));
  return (
    dated.findLast(({ date = '' }) => date <= day) ??
    (own ? { description: own } : (rows.find(({ date }) => !date) ?? dated.at(0)))
  );
}

/** Gives any company as it was described on a day. */
export function describer({
  securities = [],
  descriptions = [],
}: Tables): (id: string, day?: Day) => Described | undefined {
  const [listed, rows] = [new Map(securities.map((row) => [row.id, row])), groupBy(descriptions, ({ id }) => id)];
  return (id, day = '9999-12-31') => {
    const [security, own = []] = [listed.get(id), rows.get(id)];
    if (!security && own.length === 0) return undefined;
    const { description, date } = describedBy(own, security?.description, day) ?? {};
    const { name = id, country, sector } = security ?? own.findLast((row) => row.name) ?? own[0];
    return { id, name, country, sector, description, describedOn: date, isSecurity: !!security };
  };
}

/** The securities and the companies that have only a description, by id. */
export function universeOn(tables: Tables, day?: Day): Described[] {
  const describe = describer(tables);
  const ids = new Set([...(tables.securities ?? []), ...(tables.descriptions ?? [])].map(({ id }) => id));
  return [...ids].flatMap((id) => describe(id, day) ?? []).sort(byId);
}
