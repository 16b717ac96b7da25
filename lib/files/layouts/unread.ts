import { someOf } from '../../wording/format';
import { widthOf } from '../tables/header';
import { shortened } from '../tables/notes';
import type { Looking, Shape } from './shape';

const SPEAKS_OF_SCALE = /\b(thousands|millions?|billions?|tsd|mio|mrd|tausend|millionen|milliers|000s)\b/i;

/** The rows above a header, and the columns that no part reads, in sentences. */
export function unreadOf(
  { heading, firstRow = heading.row, parts, alsoRead = [] }: Pick<Shape, 'heading' | 'firstRow' | 'parts' | 'alsoRead'>,
  { headings }: Looking,
): string[] {
  const read = new Set([
    ...alsoRead,
    ...parts.flatMap(({ layout }) => [...layout.fields.map(({ at }) => at), ...(layout.otherIds ?? [])]),
  ]);
  const own = headings.filter(({ grid }) => grid === heading.grid);
  const head = own.filter(({ row }) => firstRow <= row && row <= heading.row);
  const below = own.filter(({ row }) => row > heading.row);
  const width = Math.max(...(heading.grid.separator ? head : [...head, ...below]).map(widthOf));
  const scale = own.find(({ row, titles }) => row < firstRow && SPEAKS_OF_SCALE.test(titles.join(' ')));
  const columns = Array.from({ length: width }, (_, at) => at).flatMap((at) => {
    const title = head.find(({ titles }) => titles[at])?.titles[at];
    if (read.has(at)) return [];
    return title
      ? shortened(title)
      : below.some(({ titles }) => titles[at])
        ? `column ${at + 1}, which has no header`
        : [];
  });
  const above = own.filter(({ row }) => row < firstRow);
  return [
    ...(scale
      ? [
          `Row ${scale.row} speaks of thousands or millions, but the figures are stored as they are written. To multiply them, put the unit in their header, as in “Shares (m)”.`,
        ]
      : []),
    ...(above.length > 0
      ? [
          `Rows above the header are passed over: ${above.length}, from “${shortened(above[0].titles.find(Boolean) ?? '')}” on.`,
        ]
      : []),
    ...(columns.length > 0 ? [`Columns that are not read: ${someOf([...new Set(columns)], 20)}.`] : []),
  ];
}
