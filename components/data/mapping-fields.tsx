import type { ReactNode } from 'react';
import { Checkbox, Input, Options, Select } from '@/components/ui/field';
import type { Question } from '@/lib/files/input-error';
import { columnsRead, TABLE_NAMES } from '@/lib/files/tables/definitions';
import { SUBJECTS, type Mapping } from '@/lib/files/tables/mapping';
import { capitalised, spelledOut } from '@/lib/wording/format';
import type { FilePreview } from '@/lib/workbench/running/imports/stored-upload';

export const DATE_ORDER_NAMES = { dmy: 'day first', mdy: 'month first' };
export const MARK_NAMES = { '.': 'point', ',': 'comma' };

const SUBJECT_FIELDS: Record<(typeof SUBJECTS)[number], { label: string; hint: string; type?: string }> = {
  security: { label: 'Security', hint: 'For closes: its ticker or ISIN.' },
  series: { label: 'Series name', hint: 'For an interest rate, or the level of an index.' },
  pair: { label: 'Currencies', hint: 'For exchange rates, such as EUR/USD.' },
  index: { label: 'Name of the composition', hint: "As a rulebook's compositions field has it." },
  list: { label: 'Name of the list', hint: 'For a screen, in place of a composition.' },
  date: { label: 'Day', hint: 'Where the file does not say.', type: 'date' },
};

/** What a mapping says, in words. */
export function describeMapping({
  table,
  columns = {},
  dateOrder,
  decimalMark,
  timeZone,
  skipUnknown,
  closes,
}: Mapping): string {
  const renamed = Object.entries(columns).filter(([name, title]) => title && title !== name);
  return [
    table && `the ${spelledOut(table)} table`,
    ...renamed.map(([name, title]) => `${name} from “${title}”`),
    dateOrder && `dates ${DATE_ORDER_NAMES[dateOrder]}`,
    decimalMark && `decimal ${MARK_NAMES[decimalMark]}`,
    timeZone && `times in ${timeZone}`,
    skipUnknown && 'unknown securities passed over',
    closes && `${closes} closes`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** `asked` are the questions that the file has raised. The rarer fields show only then. */
export function MappingFields({
  file: { detected, mapping },
  asked,
}: {
  file: FilePreview;
  asked: readonly Question[];
}): ReactNode {
  const { table, vendor, takes, titles, columns, wide } = detected;
  const headers = [
    ['=', 'None'] as const,
    ...[...new Set(titles)].filter(Boolean).map((title) => [`=${title}`, title] as const),
  ];
  return (
    <div className="grid gap-3 sm:grid-cols-2 lg:grid-cols-4">
      {SUBJECTS.filter((name) => takes.includes(name)).map((name) => (
        <Input key={name} name={name} defaultValue={mapping[name]} {...SUBJECT_FIELDS[name]} />
      ))}
      {takes.includes('closes') && (
        <Select label="Its closes are" name="closes" defaultValue={mapping.closes}>
          <Options
            any="As detected"
            options={[
              ['traded', 'As traded'],
              ['adjusted', 'Adjusted'],
            ]}
          />
        </Select>
      )}
      <Select label="Table" name="table" defaultValue={vendor ? '' : table}>
        <Options
          any={vendor ?? 'Choose one'}
          options={TABLE_NAMES.map((name) => [name, capitalised(spelledOut(name))])}
        />
      </Select>
      <Select label="Date order" name="dateOrder" defaultValue={mapping.dateOrder}>
        <Options
          any="As detected"
          options={[
            ['dmy', 'Day first: 31/12/2019'],
            ['mdy', 'Month first: 12/31/2019'],
          ]}
        />
      </Select>
      <Select label="Decimal mark" name="decimalMark" defaultValue={mapping.decimalMark}>
        <Options
          any="As detected"
          options={[
            ['.', 'Point: 1,234.5'],
            [',', 'Comma: 1.234,5'],
          ]}
        />
      </Select>
      {(mapping.timeZone ?? asked.includes('timeZone')) && (
        <Select label="Where the market is" name="timeZone" defaultValue={mapping.timeZone}>
          <Options
            any="Choose a time zone"
            options={[
              ['UTC', 'Take each date as it is written'],
              ...Intl.supportedValuesOf('timeZone')
                .filter((zone) => zone !== 'UTC')
                .map((zone) => [zone, zone] as const),
            ]}
          />
        </Select>
      )}
      {table && (vendor ? 'close' in columns : !wide) && (
        <fieldset className="col-span-full grid grid-cols-2 gap-3 lg:grid-cols-4">
          <legend className="mb-1 text-muted">The column that holds each field</legend>
          {(vendor ? columnsRead('prices').filter(({ name }) => name in columns) : columnsRead(table)).map(
            ({ name, required }) => (
              <Select
                key={name}
                label={`${name}${required ? '' : ' (optional)'}`}
                name={`column-${name}`}
                defaultValue={`=${titles.includes(columns[name]) ? columns[name] : ''}`}
              >
                <Options options={headers} />
              </Select>
            ),
          )}
        </fieldset>
      )}
      {(mapping.skipUnknown || asked.includes('unknown')) && (
        <div className="col-span-full">
          <Checkbox
            label="Pass over securities that are not on record"
            name="skipUnknown"
            value="yes"
            defaultChecked={mapping.skipUnknown}
          />
        </div>
      )}
    </div>
  );
}
