import { listed, someOf } from '../../wording/format';
import { InputError } from '../input-error';
import { TABLE_NAMES, type TableName } from '../tables/definitions';
import { tableOfFile } from '../tables/file-names';
import type { Sheet } from '../tables/grid';
import {
  headingsOf,
  lacking,
  matchTable,
  plainHeading,
  refuseRepeats,
  SUBJECT_OF,
  widthOf,
  type Heading,
  type Layout,
} from '../tables/header';
import type { Identities } from '../tables/identities';
import type { Mapping } from '../tables/mapping';
import { shortened } from '../tables/notes';
import { clean } from '../tables/sheet-marks';
import { datedColumns } from './dated-columns';
import { priceHistory } from './history';
import { fundHoldings } from './holdings';
import { matchesOf, unnamedIds, type Match } from './matches';
import { currencyColumns, namedColumns } from './rates';
import type { Looking, Shape } from './shape';
import { withUnpriced } from './unpriced';
import { unreadOf } from './unread';
import { wideFields } from './wide-fields';

/** What a file was taken for. */
export interface Detected {
  table?: TableName;
  /** The name of its layout, where that is none of our tables. */
  vendor?: string;
  takes: Shape['takes'];
  titles: string[];
  /** The header of each of the table's columns. */
  columns: Record<string, string>;
  wide?: boolean;
}

export interface Recognised extends Pick<Shape, 'parts' | 'finish'> {
  detected: Detected;
  /** What of the sheet no part reads. */
  unread: string[];
  /** Why there are no parts. */
  refusal?: InputError;
  /** Nothing suggests that it was meant as a table. */
  isNoTable?: boolean;
}

/** The layout of a download, where that fits better than the best of our tables. */
function shapeOf(looking: Looking, best: Match | undefined): Shape | undefined {
  const { file, headings, given, mapping, identities } = looking;
  if (given === 'fields') return best && !best.layout ? wideFields(best) : undefined;
  // A history can be told which of its columns are the close and the volume.
  if (Object.entries(mapping.columns ?? {}).some(([name, title]) => title && !['close', 'volume'].includes(name)))
    return undefined;
  const isLong = best?.layout && !best.layout.wide && best.layout.fields.every(({ at }) => at >= 0);
  const mayBeFund = given
    ? !isLong && ['compositions', 'lists'].includes(given)
    : !isLong || best.table === 'shares' || mapping.index || mapping.list;
  const holdings = mayBeFund ? fundHoldings(looking) : undefined;
  if (holdings || isLong || (given && best?.layout?.wide && !mapping.security)) return holdings;

  const dated = datedColumns(file, headings, (name) => identities.knows(name));
  // A row for each security and day is a table that lacks a column, and no one security's history.
  if (!dated || (!mapping.security && best?.found.some(({ column, at }) => column.name === 'id' && at > 0)))
    return undefined;
  const shape =
    currencyColumns(dated, looking) ??
    priceHistory(dated, looking) ??
    (best?.layout?.wide ? undefined : namedColumns(dated, looking));
  const fits =
    !given || shape?.table === given || mapping.series || (given === 'series' && shape?.takes.includes('series'));
  return fits ? shape : undefined;
}

/** An exchange's daily file has bonds and funds under the symbol of their issuer, in series of their own. */
function onlyShares({ heading, table, layout }: Match & { layout: Layout }, { headings }: Looking): Layout {
  const at = heading.parts.findIndex(({ key }) => key === 'series');
  if (table !== 'prices' || !headings.some(({ grid, titles }) => grid === heading.grid && titles[at] === 'EQ'))
    return layout;
  const isOther = (series: string): boolean => /^\w\w$/.test(series) && !/^(EQ|BE|BZ|SM|ST|SZ|RR|IV)$/.test(series);
  return {
    ...layout,
    passOver: (cells) =>
      isOther(clean(cells[at] ?? '')) ? 'Rows of a series that is not shares are passed over' : undefined,
  };
}

function refusalOf(
  file: string,
  table: TableName | undefined,
  best: Match | undefined,
  heading: Heading | undefined,
): InputError {
  const titles = heading?.titles.filter(Boolean).map((title) => `“${shortened(title)}”`) ?? [];
  if (titles.length === 0) return new InputError([{ file, message: 'is empty' }]);
  const has = `Its header has ${someOf(titles, 12)}`;
  if (!table)
    return new InputError([{ file, message: `has no header that tells which table it is. ${has}`, asks: 'table' }]);
  const names = lacking(table, best?.found ?? []).map(({ name }) => name);
  const adjusted = names.includes('close') && heading?.parts.some(({ key }) => /^adj.*close/.test(key));
  const message = `has no column called ${listed(names, 'or')}, which the ${table} table needs. ${has}${adjusted ? '. An adjusted close is not one as traded' : ''}`;
  return new InputError([{ file, row: heading?.row, message, asks: 'columns' }]);
}

function recogniseAs(looking: Looking): Recognised {
  const { file, headings, given } = looking;
  const [best, second] = matchesOf(looking) as (Match | undefined)[];
  const id = best?.layout ? undefined : unnamedIds(looking);
  if (id)
    return recogniseAs({
      ...looking,
      given: 'prices',
      mapping: { ...looking.mapping, columns: { ...looking.mapping.columns, id } },
    });
  const shape = shapeOf(looking, best);
  if (shape) {
    const { name: vendor, table, takes, heading, parts, question, finish, columns = {} } = shape;
    const titles =
      headings.find(({ grid, row }) => grid === heading.grid && row === (shape.firstRow ?? heading.row))?.titles ?? [];
    const refusal = question && new InputError([{ file, ...question }]);
    return {
      detected: { table, vendor, takes, titles, columns },
      parts,
      finish,
      refusal,
      unread: refusal ? [] : unreadOf(shape, looking),
    };
  }

  if (best?.layout) refuseRepeats(file, best.heading, best.layout);
  const tied = !given && second?.layout && second.heading === best?.heading && second.score === best.score;
  const table = given ?? (best?.layout && !tied ? best.table : undefined);
  const heading = best?.score ? best.heading : headings.toSorted((a, b) => widthOf(b) - widthOf(a)).at(0);
  const inFile = table && best ? best.found.filter(({ at }) => at >= 0) : [];
  const detected: Detected = {
    table,
    takes:
      table && !best?.layout?.wide
        ? [...new Set(lacking(table, inFile).flatMap(({ name }) => SUBJECT_OF[name] ?? []))]
        : [],
    titles: heading?.titles ?? [],
    columns: Object.fromEntries(inFile.map(({ column, title }) => [column.name, title])),
  };
  if (!table || !best?.layout)
    return {
      detected,
      parts: [],
      unread: [],
      refusal: refusalOf(file, table, best, heading),
      isNoTable: (best?.score ?? 0) < 2,
    };
  const { parts, finish } = (table === 'securities' && withUnpriced(best.layout, looking)) || {
    parts: [{ table, layout: onlyShares({ ...best, layout: best.layout }, looking) }],
  };
  return {
    detected: { ...detected, wide: best.layout.wide },
    parts,
    finish,
    unread: unreadOf({ heading: best.heading, parts }, looking),
  };
}

/** Finds a sheet's header, under any title rows and with any separator, and says which table or download it is. */
export function recognise(
  { name, file }: { name: string; file: string },
  sheet: Sheet,
  mapping: Mapping,
  identities: Identities,
  isOneOfSeveral: boolean,
): Recognised {
  const given = mapping.table ?? tableOfFile(name);
  const headings = (given && !mapping.columns && plainHeading(sheet.grids[0], given)) || headingsOf(file, sheet.grids);
  const names = [sheet.name ?? '', name.replace(/\.(csv|tsv|txt|xlsx)(\.gz)?$/i, '')];
  // A sheet's own name says more than what was said of the whole workbook.
  const isNamed = isOneOfSeveral && identities.knows(sheet.name ?? '');
  const looking = {
    file,
    names,
    headings,
    given,
    mapping: isNamed ? { ...mapping, security: undefined } : mapping,
    identities,
    isOneOfSeveral,
  };
  const asGiven = recogniseAs(looking);
  if (!isOneOfSeveral || !given || !asGiven.refusal) return asGiven;
  // What is said of a workbook need not be so of each of its sheets.
  const other = recogniseAs({
    ...looking,
    given: undefined,
    mapping: { ...mapping, table: undefined, columns: undefined },
  });
  return other.refusal ? asGiven : other;
}

/** Whether a row has all that one of our tables needs, and so begins one. */
export const isHeaderOfTable = (heading: Heading): boolean =>
  TABLE_NAMES.some((table) => !!matchTable(heading, table, () => false, {}).layout);
