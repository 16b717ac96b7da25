import { columnOf } from '../tables/definitions';
import { fixedField, widthOf } from '../tables/header';
import type { Match } from './matches';
import type { Shape } from './shape';

/** What describes a company, and is no field of its own. */
const DESCRIPTIVE = /^(name|company|companyname|securityname|isin|sedol|ticker|symbol|ric)$/;

/** A date and an id, and then a column for each field. */
export function wideFields({ heading, found }: Match): Shape | undefined {
  const [date, id, field] = ['date', 'id', 'field'].map((name) => found.find(({ column }) => column.name === name));
  const columns = heading.titles.flatMap((title, at) =>
    title && at !== date?.at && at !== id?.at && !DESCRIPTIVE.test(heading.parts[at].key) ? { title, at } : [],
  );
  if (!id || id.at < 0 || field || columns.length === 0) return undefined;
  const repeated = columns.find(({ title }, i) => columns.findIndex((other) => other.title === title) < i);
  const shape = {
    name: 'A column for each field',
    table: 'fields' as const,
    heading,
    takes: date && date.at >= 0 ? [] : ['date' as const],
  };
  if (repeated)
    return {
      ...shape,
      parts: [],
      question: { asks: 'columns', message: `has two columns called “${repeated.title}”. Remove or rename one` },
    };
  if (!date)
    return { ...shape, parts: [], question: { asks: 'date', message: 'does not say from which day its values hold' } };
  return {
    ...shape,
    parts: columns.map((own) => ({
      table: 'fields',
      layout: {
        grid: heading.grid,
        headerRow: heading.row,
        width: widthOf(heading),
        wide: false,
        fields: [
          date,
          id,
          fixedField(columnOf('fields', 'field'), own.title),
          { column: columnOf('fields', 'value'), ...own },
        ],
      },
    })),
  };
}
