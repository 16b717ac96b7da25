import type { Cell, WriteSheet } from 'hucre';
import { colToLetter, rangeRef, writeXlsx } from 'hucre/xlsx';
import { dec, ONE, sum, type Dec } from '../engine/decimal';

/** A selected company, with every figure as exact text. */
export interface WorkbookLine {
  ticker: string;
  name: string;
  currency: string;
  price?: string;
  rate?: string;
  shares?: string;
  freeFloat?: string;
  raw: string;
  limit?: string;
  weight: string;
}

export interface WorkbookContent {
  title: string;
  notes: string[];
  /** What the weights are in proportion to. `given` ones are the rulebook's or the committee's. */
  size: 'market-cap' | 'free-float-cap' | 'equal' | 'given';
  excess: 'proportional' | 'equal';
  floor?: string;
  limits?: { header: string[]; rows: string[][] };
  /** How many the engine needed. */
  passes: number;
  lines: WorkbookLine[];
  pool: { header: string[]; rows: (string | number | undefined)[][] };
}

/** More passes than the engine needed, so that a reader can lower a cap and still get the right weights. */
const SPARE_PASSES = 4;
const PERCENT = '0.0000%';
const WHOLE = '#,##0';

const number = (text: string | undefined): number | undefined => (text === undefined ? undefined : Number(text));

type Entry = string | number | undefined | { formula: string; result: number };

interface Layout {
  name: string;
  /** The rows above the header. The first is the title. */
  above: string[];
  header: string[];
  rows: Entry[][];
  /** In bold, beneath the rows. */
  total?: Entry[];
  columns: { numFmt: string; width: number }[];
}

function sheetOf({ name, above, header, rows, total, columns }: Layout): WriteSheet {
  const all: Entry[][] = [...above.map((text) => [text || undefined]), header, ...rows, ...(total ? [total] : [])];
  const cells = new Map<string, Partial<Cell>>();
  all.forEach((entries, r) =>
    entries.forEach((entry, c) => {
      if (entry === undefined) return;
      const isTitle = r === 0 && above.length > 0;
      const { numFmt } = columns[c];
      const style: Cell['style'] = {
        numFmt,
        font: isTitle ? { bold: true, size: 14 } : entries === header || entries === total ? { bold: true } : undefined,
        alignment: entries === header && numFmt !== '@' ? { horizontal: 'right' } : undefined,
      };
      const content =
        typeof entry === 'object' ? { formula: entry.formula, formulaResult: entry.result } : { value: entry };
      cells.set(`${r},${c}`, { ...content, style });
    }),
  );
  const freezePane = { columns: 1, rows: above.length + 1 };
  return { name, columns, rows: all.map((entries) => entries.map(() => null)), cells, freezePane };
}

/** What the formulas of each pass come to. A preview calculates nothing, and shows only values that are stored. */
function weightsByPass({ lines, excess, floor }: WorkbookContent, count: number): Dec[][] {
  if (floor) return Array.from({ length: count }, () => lines.map(({ weight }) => dec(weight)));
  const [raw, limits] = [lines.map((line) => dec(line.raw)), lines.map(({ limit }) => dec(limit ?? 1))];
  let weights = raw;
  return Array.from({ length: count }, () => {
    const atCap = weights.map((weight, i) => weight.gte(limits[i]));
    const free = raw.filter((_, i) => !atCap[i]);
    const [left, had] = [ONE.minus(sum(limits.filter((_, i) => atCap[i]))), sum(free)];
    const [part, factor] = [left.minus(had).div(free.length), left.div(had)];
    return (weights = raw.map((weight, i) =>
      atCap[i] ? limits[i] : excess === 'equal' ? weight.plus(part) : weight.times(factor),
    ));
  });
}

function weightsSheet(content: WorkbookContent): WriteSheet {
  const { title, notes, size, excess, floor, passes, lines } = content;
  const passCount = floor ? SPARE_PASSES : lines.some(({ limit }) => limit) ? passes + SPARE_PASSES : 0;
  const above = [title, ...notes, ''];
  const passNames = Array.from({ length: passCount }, (_, i) => `After pass ${i + 1}`);
  const header = [
    'Company',
    'Ticker',
    'Currency',
    'Price',
    'Exchange rate',
    'Share count',
    'Free float',
    'Size',
    'Uncapped weight',
    'Cap',
    'Weight',
    "Quorum's weight",
    'Difference',
    ...passNames,
  ];
  const [first, last] = [above.length + 2, above.length + 1 + lines.length];
  const all = (column: string): string => `$${column}$${first}:$${column}$${last}`;
  const passColumn = (pass: number): string => (pass === 0 ? 'I' : colToLetter(12 + pass));

  // With bounds on both sides, a pass goes by who was on one before. The first goes by Quorum's weights.
  const withFloor = (previous: string, row: number): string => {
    const [atCap, onFloor] = [`(${all(previous)}>=${all('J')}-10^-15)`, `(${all(previous)}<=${floor}+10^-15)`];
    const left = `(1-SUMPRODUCT(${atCap}*${all('J')})-SUMPRODUCT((1-${atCap})*${onFloor})*${floor})`;
    return `MIN(J${row},MAX(${floor},I${row}*${left}/MAX(10^-30,SUMPRODUCT((1-${atCap})*(1-${onFloor})*${all('I')}))))`;
  };
  // Each pass starts again from the uncapped weights: names at or above their cap sit on it, and the rest share what is left.
  const afterPass = (pass: number, row: number): string => {
    const previous = passColumn(pass - 1);
    if (floor) return withFloor(pass === 1 ? 'L' : previous, row);
    const [atCap, free] = [`(${all(previous)}>=${all('J')})`, `(${all(previous)}<${all('J')})`];
    const left = `(1-SUMPRODUCT(${atCap}*${all('J')}))`;
    const had = `SUMPRODUCT(${free}*${all('I')})`;
    const share = excess === 'equal' ? `I${row}+(${left}-${had})/SUMPRODUCT(${free}*1)` : `I${row}*${left}/${had}`;
    return `IF(${previous}${row}>=J${row},J${row},${share})`;
  };

  const byPass = weightsByPass(content, passCount);
  const rows = lines.map((line, i): Entry[] => {
    const worth = dec(line.price ?? 0)
      .times(line.rate ?? 0)
      .times(line.shares ?? 0);
    const weight = byPass.at(-1)?.[i] ?? dec(line.raw);
    const row = first + i;
    const marketCap = `D${row}*E${row}*F${row}`;
    const sizes = {
      'market-cap': { formula: marketCap, result: worth.toNumber() },
      'free-float-cap': { formula: `${marketCap}*G${row}`, result: worth.times(line.freeFloat ?? 0).toNumber() },
      equal: 1,
      given: Number(line.raw),
    };
    return [
      line.name,
      line.ticker,
      line.currency,
      ...[line.price, line.rate, line.shares, line.freeFloat].map(number),
      sizes[size],
      { formula: `H${row}/SUM(${all('H')})`, result: Number(line.raw) },
      Number(line.limit ?? 1),
      { formula: `${passColumn(passCount)}${row}`, result: weight.toNumber() },
      Number(line.weight),
      { formula: `K${row}-L${row}`, result: weight.minus(line.weight).toDecimalPlaces(15).toNumber() },
      ...passNames.map((_, pass) => ({ formula: afterPass(pass + 1, row), result: byPass[pass][i].toNumber() })),
    ];
  });
  const total = header.map((_, i): Entry => {
    const column = colToLetter(i);
    return i === 0
      ? 'Total'
      : ['I', 'K', 'L'].includes(column)
        ? { formula: `SUM(${all(column)})`, result: 1 }
        : undefined;
  });

  const formats = ['@', '@', '@', '#,##0.00####', '0.000000', WHOLE, '0%', size === 'given' ? PERCENT : WHOLE];
  const columns = header.map((_, i) => ({ numFmt: formats[i] ?? PERCENT, width: i === 0 ? 38 : i === 7 ? 20 : 16 }));
  return sheetOf({ name: 'Weights', above, header, rows, total, columns });
}

/** A review as a workbook in which the weights are formulas, so that a reader can follow them and try changes. */
export async function weightsWorkbook(content: WorkbookContent): Promise<Buffer> {
  const { header, rows } = content.pool;
  const columns = header.map((_, i) => ({
    numFmt:
      i < 3 || i === header.length - 1
        ? '@'
        : rows.some(
              (row) =>
                typeof row[i] === 'number' && row[i] !== 0 && Math.abs(row[i]) < 100 && !Number.isInteger(row[i]),
            )
          ? '#,##0.0000'
          : WHOLE,
    width: i === 0 ? 38 : i === header.length - 1 ? 90 : 20,
  }));
  const pool = {
    ...sheetOf({ name: 'Pool', above: [], header, rows, columns }),
    autoFilter: { range: rangeRef(0, 0, 0, header.length - 1) },
  };
  const limits =
    content.limits &&
    sheetOf({
      name: 'Limits',
      above: [],
      ...content.limits,
      columns: content.limits.header.map((_, i) => ({ numFmt: '@', width: [34, 90, 14, 14, 14][i] ?? 70 })),
    });
  return Buffer.from(await writeXlsx({ sheets: [weightsSheet(content), pool, ...(limits ? [limits] : [])] }));
}
