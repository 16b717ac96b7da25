import { columnOf, TABLES } from '../tables/definitions';
import { fieldNamed, type Heading, type Layout } from '../tables/header';
import { clean } from '../tables/sheet-marks';
import type { Looking, Shape } from './shape';

const positionOf = (heading: Heading, name: string): number =>
  fieldNamed(heading, columnOf('securities', name))?.at ?? -1;

/** Whether a header speaks of where and in what a company is quoted. */
export const speaksOfQuotes = (heading: Heading): boolean =>
  ['currency', 'exchange'].some((name) => positionOf(heading, name) >= 0);

/** A list of securities can have companies with only a name and a description. Those go into the descriptions table. */
export function withUnpriced(
  layout: Layout,
  { identities, mapping }: Looking,
): Pick<Shape, 'parts' | 'finish'> | undefined {
  const [id, name, description, currency, exchange] = ['id', 'name', 'description', 'currency', 'exchange'].map(
    (wanted) => layout.fields.find(({ column }) => column.name === wanted)?.at ?? -1,
  );
  if (mapping.origin || Math.min(id, name, description) < 0) return undefined;
  const isUnpriced = (cells: readonly string[]): boolean => {
    const has = (at: number): boolean => !!clean(cells[at] ?? '');
    return (
      !has(currency) && !has(exchange) && [id, name, description].every(has) && !identities.knows(clean(cells[id]))
    );
  };
  const fields = layout.fields.flatMap((field) => {
    const column = TABLES.descriptions.columns.find((each) => each.name === field.column.name);
    return column ? { ...field, column } : [];
  });
  const why = 'Companies with no currency and no exchange go into the descriptions table, and join no pool';
  return {
    parts: [
      { table: 'securities', layout: { ...layout, passOver: (cells) => (isUnpriced(cells) ? why : undefined) } },
      {
        table: 'descriptions',
        layout: { ...layout, fields, otherIds: [], passOver: (cells) => (isUnpriced(cells) ? undefined : '') },
      },
    ],
    finish(contents) {
      const filled = contents.filter(
        (content) => 'rows' in content && Array.isArray(content.rows) && content.rows.length > 0,
      );
      return filled.length > 0 ? filled : contents.slice(0, 1);
    },
  };
}
