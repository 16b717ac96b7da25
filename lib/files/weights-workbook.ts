import ExcelJS from 'exceljs';

/** A selected company, with every figure as exact text. */
export interface WorkbookLine {
  id: string;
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

function addWeights(sheet: ExcelJS.Worksheet, { title, notes, size, excess, passes, lines }: WorkbookContent): void {
  const passCount = lines.some(({ limit }) => limit) ? passes + SPARE_PASSES : 0;
  sheet.addRow([title]).font = { bold: true, size: 14 };
  for (const note of notes) sheet.addRow([note]);
  sheet.addRow([]);
  const passNames = Array.from({ length: passCount }, (_, i) => `After pass ${i + 1}`);
  const header = sheet.addRow([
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
  ]);
  const [first, last] = [header.number + 1, header.number + lines.length];
  const all = (column: string): string => `$${column}$${first}:$${column}$${last}`;
  const passColumn = (pass: number): string => (pass === 0 ? 'I' : sheet.getColumn(13 + pass).letter);

  // Each pass starts again from the uncapped weights: names at or above their cap sit on it, and the rest share what is left.
  const afterPass = (pass: number, row: number): string => {
    const previous = passColumn(pass - 1);
    const [atCap, free] = [`(${all(previous)}>=${all('J')})`, `(${all(previous)}<${all('J')})`];
    const left = `(1-SUMPRODUCT(${atCap}*${all('J')}))`;
    const had = `SUMPRODUCT(${free}*${all('I')})`;
    const share = excess === 'equal' ? `I${row}+(${left}-${had})/SUMPRODUCT(${free}*1)` : `I${row}*${left}/${had}`;
    return `IF(${previous}${row}>=J${row},J${row},${share})`;
  };

  lines.forEach((line, i) => {
    const row = first + i;
    const marketCap = `D${row}*E${row}*F${row}`;
    const sizes = {
      'market-cap': { formula: marketCap },
      'free-float-cap': { formula: `${marketCap}*G${row}` },
      equal: 1,
      given: Number(line.raw),
    };
    sheet.addRow([
      line.name,
      line.id,
      line.currency,
      ...[line.price, line.rate, line.shares, line.freeFloat].map(number),
      sizes[size],
      { formula: `H${row}/SUM(${all('H')})`, result: Number(line.raw) },
      Number(line.limit ?? 1),
      { formula: `${passColumn(passCount)}${row}`, result: Number(line.weight) },
      Number(line.weight),
      { formula: `K${row}-L${row}` },
      ...passNames.map((_, pass) => ({ formula: afterPass(pass + 1, row) })),
    ]);
  });
  const total = sheet.addRow(['Total']);
  for (const column of ['I', 'K', 'L']) total.getCell(column).value = { formula: `SUM(${all(column)})`, result: 1 };

  const formats = ['@', '@', '@', '#,##0.00####', '0.000000', WHOLE, '0%', size === 'given' ? PERCENT : WHOLE];
  sheet.columns.forEach((column, i) =>
    Object.assign(column, { numFmt: formats[i] ?? PERCENT, width: i === 0 ? 38 : i === 7 ? 20 : 16 }),
  );
  header.font = total.font = { bold: true };
  header.eachCell((cell, i) => (cell.alignment = { horizontal: i > 3 ? 'right' : 'left' }));
  sheet.views = [{ state: 'frozen', xSplit: 1, ySplit: header.number }];
}

/** A review as a workbook in which the weights are formulas, so that a reader can follow them and try changes. */
export async function weightsWorkbook(content: WorkbookContent): Promise<Buffer> {
  const workbook = new ExcelJS.Workbook();
  workbook.calcProperties.fullCalcOnLoad = true;
  addWeights(workbook.addWorksheet('Weights'), content);

  const { header, rows } = content.pool;
  const pool = workbook.addWorksheet('Pool', { views: [{ state: 'frozen', xSplit: 1, ySplit: 1 }] });
  pool.addRows([header, ...rows]);
  pool.columns.forEach((column, i) =>
    Object.assign(column, { numFmt: WHOLE, width: i === 0 ? 38 : i === header.length - 1 ? 90 : 20 }),
  );
  pool.getRow(1).font = { bold: true };
  pool.autoFilter = { from: { row: 1, column: 1 }, to: { row: 1, column: header.length } };
  return Buffer.from(await workbook.xlsx.writeBuffer());
}
