import { TABLE_NAMES, type TableName } from '../tables/definitions';
import { lacking, matchTable, normalised, widthOf, type Field, type Heading, type Layout } from '../tables/header';
import { isNumber } from '../tables/numbers';
import type { Looking } from './shape';
import { speaksOfQuotes } from './unpriced';

export interface Match {
  heading: Heading;
  table: TableName;
  found: Field[];
  layout?: Layout;
  score: number;
}

/** Settles which of two tables is meant, where a header fits both. */
function leaningTo(table: TableName, found: readonly Field[], { mapping, headings }: Looking): number {
  if (table === 'calendar_changes')
    return headings.some(({ parts }) => parts.some(({ key }) => key === 'open')) ? 0.5 : -0.5;
  if (table === 'descriptions') return -0.5;
  if (table !== 'series') return 0;
  // A symbol with a close is a security's, unless the user speaks of a series.
  return mapping.series ? 50 : normalised(found[1]?.title ?? '') === 'series' ? 0 : -0.5;
}

/** Some columns of securities that are on record, or of companies that are only described, and no other column unless the user has said that it is such a list. */
function updateOfSecurities(heading: Heading, fields: Field[], { identities, given }: Looking): Layout | undefined {
  const { grid, row, titles } = heading;
  const read = new Set(fields.map(({ at }) => at)).size;
  const isDescribed = fields.some(({ column }) => column.name === 'description') && !speaksOfQuotes(heading);
  const isUpdate =
    (!identities.isEmpty || isDescribed) &&
    read > 1 &&
    fields[0].column.name === 'id' &&
    (given ?? read >= titles.filter(Boolean).length);
  return isUpdate ? { grid, headerRow: row, width: widthOf(heading), fields, wide: false } : undefined;
}

/** The header of a column that holds securities under a name that does not say so, beside a date and a close. */
export function unnamedIds(looking: Looking): string | undefined {
  const { headings, identities, mapping, given = 'prices' } = looking;
  if (given !== 'prices' || mapping.columns?.id !== undefined || mapping.security) return undefined;
  const [best] = matchesOf({ ...looking, given }) as (Match | undefined)[];
  if (
    !best ||
    best.layout ||
    lacking(given, best.found)
      .map(({ name }) => name)
      .join() !== 'id'
  )
    return undefined;
  const below = headings.filter(({ grid, row }) => grid === best.heading.grid && row > best.heading.row).slice(0, 3);
  return best.heading.titles.find(
    (title, at) =>
      title &&
      below.length > 0 &&
      below.every(({ titles }) => identities.knows(titles[at] ?? '') && !isNumber(titles[at])),
  );
}

/** Each row as the header of each table, the best first. */
export function matchesOf(looking: Looking): Match[] {
  const { headings, given, mapping, names, identities } = looking;
  const isNamed = (table: TableName): boolean => names.some((name) => normalised(name).includes(normalised(table)));
  return headings
    .flatMap((heading) =>
      (given ? [given] : TABLE_NAMES).map((table): Match => {
        const match = matchTable(heading, table, (name) => identities.knows(name), mapping);
        const { found } = match;
        // Another table can have a column called description too.
        const isOther = table === 'descriptions' && !given && found.length < heading.titles.filter(Boolean).length;
        const layout = isOther
          ? undefined
          : (match.layout ?? (table === 'securities' ? updateOfSecurities(heading, found, looking) : undefined));
        const count = found.filter(({ at }) => at >= 0).length;
        const leaning = leaningTo(table, found, looking);
        const score = layout ? (layout.wide ? 100 : 200 + (isNamed(table) ? 100 : 0) + count + leaning) : count;
        return { heading, table, found, layout, score };
      }),
    )
    .sort((a, b) => b.score - a.score);
}
