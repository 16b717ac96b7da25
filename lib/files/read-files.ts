import { groupBy } from '../engine/collections';
import type { MarketTables } from '../engine/market/rows';
import { faultsAcross } from './across-files';
import { InputError, joined } from './input-error';
import { recognise, type Detected, type Recognised } from './layouts/recognise';
import { fileAndSheet, type TableContent } from './layouts/shape';
import { stackedTables } from './layouts/stacked-tables';
import type { TableName } from './tables/definitions';
import { tableOfFile } from './tables/file-names';
import { isZip, sheetsOf, type Sheet } from './tables/grid';
import { Identities, type KnownSecurities } from './tables/identities';
import type { FormatChoices, Mapping } from './tables/mapping';
import { Notes } from './tables/notes';
import { hasPlainVolumes } from './tables/plain-header';
import { notesOnCloses, readPrices } from './tables/read-prices';
import type { ReadOptions } from './tables/read-rows';
import { readTable, type SourceFile } from './tables/read-table';
import { scanPrices } from './tables/scan-prices';

export interface GivenFile extends SourceFile {
  mapping?: Mapping;
}

export interface FileReading {
  file: GivenFile;
  /** Of the first sheet that is at fault, or else of the first. */
  detected: Detected & FormatChoices;
  contents: TableContent[];
  /** All that is passed over, converted or taken for granted, in sentences. */
  notes: string[];
  error?: InputError;
}

/** A download gives one table in several parts, such as a part for each currency. */
function contentsOf({ parts, finish }: Recognised, options: ReadOptions): TableContent[] {
  const contents = [...groupBy(parts, ({ table }) => table)].map(([table, own]): TableContent => {
    const layouts = own.map(({ layout }) => layout);
    if (table === 'prices') return { table, ...readPrices(layouts, options) };
    const columns = [...new Set(layouts.flatMap(({ fields }) => fields.map(({ column }) => column.name)))];
    return { table, columns, rows: readTable(table, layouts, options) };
  });
  return finish?.(contents, options.notes) ?? contents;
}

/** What has become of one sheet. One that is only recognised waits for its table's round. */
interface SheetReading {
  detected: FileReading['detected'];
  outcome?: { contents: TableContent[]; notes: string[]; error?: InputError; isNoTable?: boolean };
}

/** The tables that tell who other rows are about go first, each in a round of its own. */
interface Round {
  takes(table: TableName | undefined): boolean;
  identities: Identities;
  choices: FormatChoices;
}

class FileReader {
  private sheets?: SheetReading[];
  private names: (string | undefined)[] = [];
  private readonly notes = new Notes();
  private error?: InputError;
  private opened?: Sheet[];

  constructor(readonly file: GivenFile) {}

  get contents(): TableContent[] {
    return this.sheets?.flatMap(({ outcome }) => outcome?.contents ?? []) ?? [];
  }

  /** Lets go of its text. It is opened again if a later round needs it. */
  close(): void {
    this.opened = undefined;
  }

  /** So that a later round tries again, with more known. */
  forgetFaults(): void {
    for (const sheet of this.sheets ?? []) if (sheet.outcome?.error) sheet.outcome = undefined;
  }

  async read(round: Round): Promise<void> {
    const { name, bytes, mapping = {} } = this.file;
    const named = isZip(bytes) ? undefined : (mapping.table ?? tableOfFile(name));
    const isDue = this.sheets
      ? this.sheets.some(({ detected, outcome }) => !outcome && round.takes(detected.table))
      : !named || round.takes(named);
    if (this.error || !isDue) return;
    if (!this.sheets && (named ?? 'prices') === 'prices' && hasPlainVolumes(bytes) !== undefined) {
      if (!round.takes('prices') || (await this.readPlain(round))) return;
    }
    try {
      this.opened ??= (await sheetsOf(name, bytes, this.notes)).flatMap(stackedTables);
      if (this.opened.length === 0) throw new InputError([{ file: name, message: 'has no sheet that is not hidden' }]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void (this.error = error);
    }
    const isOneOfSeveral = this.opened.length > 1;
    this.names = this.opened.map((sheet) => (isOneOfSeveral ? sheet.name : undefined));
    this.sheets = this.opened.map((sheet, i) => {
      const known = this.sheets?.[i];
      return known && (known.outcome || !round.takes(known.detected.table))
        ? known
        : this.readSheet(sheet, this.names[i], round);
    });
  }

  get reading(): FileReading {
    const all = (this.sheets ?? []).map((sheet, i) => ({ ...sheet, name: this.names[i] }));
    const tables = all.filter(({ outcome }) => !outcome?.isNoTable);
    const counted = tables.length > 0 ? tables : all.slice(0, 1);
    const notes = all.flatMap((sheet) =>
      counted.includes(sheet)
        ? (sheet.outcome?.notes ?? []).map((note) => (sheet.name ? `Sheet ${sheet.name}: ${note}` : note))
        : `The sheet ${sheet.name} has no header of a table, and is passed over.`,
    );
    return {
      file: this.file,
      detected: (counted.find(({ outcome }) => outcome?.error) ?? counted.at(0))?.detected ?? {
        takes: [],
        titles: [],
        columns: {},
      },
      contents: this.contents,
      notes: [...this.notes.list(), ...notes],
      error: this.error ?? joined(counted.map(({ outcome }) => outcome?.error)),
    };
  }

  private async readPlain({ identities, choices }: Round): Promise<boolean> {
    const { bytes, mapping = {} } = this.file;
    if (mapping.columns || (mapping.decimalMark ?? choices.decimalMark) === ',') return false;
    const read = await scanPrices(bytes);
    const isKnown = (id: string): boolean => (mapping.origin ? !!identities.security(id) : identities.isPlain(id));
    if (!read || ![...read.prices.keys()].every(isKnown)) return false;
    const titles = ['date', 'id', 'close', ...(hasPlainVolumes(bytes) ? ['volume'] : [])];
    const columns = Object.fromEntries(titles.map((title) => [title, title]));
    const content: TableContent = { table: 'prices', prices: read.prices, withoutVolume: read.withoutVolume };
    this.sheets = [
      {
        detected: { table: 'prices', takes: [], titles, columns, decimalMark: '.' },
        outcome: { contents: [content], notes: notesOnCloses(read, read.rows) },
      },
    ];
    return true;
  }

  private readSheet(sheet: Sheet, sheetName: string | undefined, { takes, identities, choices }: Round): SheetReading {
    const { name, mapping = {} } = this.file;
    const file = fileAndSheet(name, sheetName);
    let detected: SheetReading['detected'] = {
      table: mapping.table ?? tableOfFile(name),
      takes: [],
      titles: [],
      columns: {},
    };
    try {
      const found = recognise({ name, file }, sheet, mapping, identities, sheetName !== undefined);
      ({ detected } = found);
      // One that is not understood may be, once the securities are known.
      if (!takes(detected.table)) return { detected };
      if (found.refusal)
        return { detected, outcome: { contents: [], notes: [], error: found.refusal, isNoTable: found.isNoTable } };
      const notes = new Notes();
      const onFormats = (formats: FormatChoices): unknown => Object.assign(detected, formats);
      const contents = contentsOf(found, { file, identities, mapping, choices, notes, onFormats });
      const own = contents.map((content) => ({ ...content, sheet: sheetName }));
      return { detected, outcome: { contents: own, notes: [...notes.list(), ...found.unread] } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { detected, outcome: { contents: [], notes: [], error } };
    }
  }
}

function withRead(known: KnownSecurities, contents: readonly TableContent[]): MarketTables {
  const tables: Record<string, readonly unknown[] | undefined> = { ...known };
  for (const content of contents)
    if (content.table !== 'prices' && NAMING.includes(content.table))
      tables[content.table] = [...(tables[content.table] ?? []), ...content.rows.map(({ values }) => values)];
  return tables;
}

const NAMING: readonly TableName[] = ['securities', 'tickers', 'currency_changes'];

/** The one reader of market data. */
export async function readFiles(
  files: readonly GivenFile[],
  choices: FormatChoices = {},
  known: KnownSecurities = {},
): Promise<FileReading[]> {
  const readers = files.map((file) => new FileReader(file));
  // Prices go last, since they may still be under way on their thread.
  const isPrices = ({ file }: FileReader): number => Number(tableOfFile(file.name) === 'prices');
  const inTurn = readers.toSorted((a, b) => isPrices(a) - isPrices(b));
  const identitiesNow = (): Identities =>
    new Identities(
      withRead(
        known,
        readers.flatMap(({ contents }) => contents),
      ),
    );

  async function readRound(wanted?: TableName): Promise<void> {
    const round = { takes: (table?: TableName) => !wanted || table === wanted, identities: identitiesNow(), choices };
    for (const reader of inTurn) {
      await reader.read(round);
      if (readers.length > 1) reader.close();
    }
  }

  // A list of securities may have the new tickers that come with it.
  if (known.securities?.length) await readRound('tickers');
  for (const reader of readers) reader.forgetFaults();
  for (const table of [...NAMING, undefined]) {
    await readRound(table);
    // With the securities at fault, every other row would be too.
    if (readers.some(({ reading: { error, detected } }) => error && detected.table === 'securities')) break;
  }
  const identities = identitiesNow();
  const readings = readers.map(({ reading }) => reading);
  return readings.map((reading) => ({
    ...reading,
    error: reading.error ?? faultsAcross(reading, readings, known, identities),
  }));
}

/** Reports the problems of all the files together. */
export function refuseFaulty(readings: readonly FileReading[]): void {
  const error = joined(readings.map((reading) => reading.error));
  if (error) throw error;
}

/** Each with its file's name in front. */
export const notesOf = (readings: readonly FileReading[]): string[] =>
  readings.flatMap(({ file, notes }) => notes.map((note) => `${file.name}: ${note}`));
