import { buffer } from 'node:stream/consumers';
import { PHRASEBOOKS } from '../wording/announcements/layout';
import { breakdownsOf, type Weighted } from '../wording/breakdowns';
import type { Language } from '../wording/language';
import type { Paragraph } from '../wording/rulebook';
import { textRows, type SheetTable } from '../wording/sheet';
import { drawBars, drawLine, heightOfBars, type Bar, type LineChart } from './pdf-charts';
import { bold, COLOURS, MARGIN, Pen, regular } from './pdf-pen';

export interface PaperColumn {
  header: string;
  /** Its share of the page's width, relative to the others. */
  width: number;
  align?: 'right';
}

/** Who issues a paper. The logo is a PNG. */
export interface Letterhead {
  name: string;
  logo?: Buffer;
  contact?: string;
}

const PADDING = 4;
const GUTTER = 18;
const { muted: MUTED } = COLOURS;

/** An A4 paper in the house style: headings, paragraphs, charts, and tables that run over pages. */
export class Paper {
  private readonly pen: Pen;
  private readonly language: Language;

  /** With a date given, the same paper is the same bytes each time. */
  constructor(
    title: string,
    private readonly footer: string,
    { language = 'en', date = new Date() }: { language?: Language; date?: Date } = {},
  ) {
    this.language = language;
    this.pen = new Pen(title, language, date);
  }

  letterhead({ name, logo, contact }: Letterhead): this {
    const { pen } = this;
    const { pdf, width } = pen;
    const top = pdf.y;
    if (logo) pdf.image(logo, MARGIN + width - 140, top - 6, { fit: [140, 28], align: 'right' });
    pen.write(name, bold(12), MARGIN, top, { width: width - 150 });
    if (contact)
      pen.write(contact.split(/\n+/).join(' · '), regular(7.5, MUTED), MARGIN, undefined, { width: width - 150 });
    pdf.y = Math.max(pdf.y + 8, top + 28);
    pen.rule(pdf.y);
    pdf.y += 18;
    return this;
  }

  title(kicker: string, text: string): this {
    this.pen.write(kicker.toUpperCase(), bold(9, MUTED), MARGIN, undefined, { characterSpacing: 0.6 }).moveDown(0.4);
    this.pen.write(text, bold(18)).moveDown(0.4);
    return this;
  }

  /** `height` is how much of what follows must be on its page. */
  heading(text: string, height = 90): this {
    if (!this.pen.keepTogether(height + 32) && this.pen.pdf.y > MARGIN) this.pen.pdf.y += 12;
    this.pen.write(text, bold(12)).moveDown(0.35);
    return this;
  }

  paragraph(text: string, { muted = false, strong = false, indented = false, size = 9.5 } = {}): this {
    const style = (strong ? bold : regular)(size, muted ? MUTED : undefined);
    if (text)
      this.pen.write(text, style, this.pen.left + (indented ? 16 : 0), undefined, { lineGap: size / 5 }).moveDown(0.45);
    return this;
  }

  /** Paragraphs under small headings, in the largest type in which the page has room for them all. */
  fitted(parts: readonly Paragraph[]): this {
    const { pen } = this;
    const indent = 96;
    const heightOf = (text: string, size: number): number =>
      pen.styled(text, regular(size)).heightOfString(text, { width: pen.width - indent, lineGap: size / 6 }) + size / 2;
    const size =
      [9, 8.5, 8, 7.5, 7, 6.5].find(
        (each) => parts.reduce((total, { text }) => total + heightOf(text, each), 0) <= pen.room,
      ) ?? 8;
    for (const { heading, text } of parts) {
      pen.keepTogether(Math.min(heightOf(text, size), 60));
      const top = pen.pdf.y;
      const { y } = pen.write(heading, bold(size, MUTED), pen.left, top, { width: indent - 4 });
      pen.write(text, regular(size), pen.left + indent, top, { lineGap: size / 6 });
      pen.pdf.y = (pen.pdf.y > top ? Math.max(y, pen.pdf.y) : pen.pdf.y) + size / 2;
    }
    return this;
  }

  /** A row of headline figures. */
  stats(stats: readonly { label: string; value: string }[]): this {
    const { pen } = this;
    pen.keepTogether(56);
    const [top, width] = [pen.pdf.y + 2, (pen.width - 10) / stats.length];
    pen.pdf.roundedRect(pen.left, top, pen.width, 42, 4).fill(COLOURS.shade);
    stats.forEach(({ label, value }, i) => {
      pen.label(label, regular(7.5, MUTED), pen.left + 10 + i * width, top + 7, width - 4);
      pen.label(value, bold(value.length > 10 ? 10 : 13), pen.left + 10 + i * width, top + 19, width - 4);
    });
    pen.pdf.y = top + 52;
    return this;
  }

  /** Names with their values, one to a line. */
  facts(facts: readonly { label: string; value: string }[]): this {
    const { pen } = this;
    for (const { label, value } of facts) {
      const top = pen.pdf.y + 3;
      pen.label(label, regular(8, MUTED), pen.left, top, pen.width * 0.4);
      pen.write(value, regular(8), pen.left + pen.width * 0.4, top, { align: 'right' }).y += 3;
      pen.rule(pen.pdf.y);
    }
    pen.pdf.y += 8;
    return this;
  }

  /** Draws parts beside each other, each with its share of the width. They must fit in `height`. */
  sideBySide(height: number, parts: readonly { share: number; draw(): unknown }[]): this {
    const { pen } = this;
    pen.keepTogether(height);
    const [top, width] = [pen.pdf.y, pen.width];
    const unit = (width - GUTTER * (parts.length - 1)) / parts.reduce((total, { share }) => total + share, 0);
    let bottom = top;
    for (const { share, draw } of parts) {
      [pen.pdf.y, pen.width] = [top, unit * share];
      draw();
      bottom = Math.max(bottom, pen.pdf.y);
      pen.left += pen.width + GUTTER;
    }
    [pen.left, pen.width, pen.pdf.y] = [MARGIN, width, bottom];
    return this;
  }

  /** The header is repeated on each page. */
  table(columns: readonly PaperColumn[], rows: readonly (readonly string[])[], size = 8.5): this {
    const { pen } = this;
    const padding = size < 8 ? 2 : PADDING;
    const total = columns.reduce((sum, { width }) => sum + width, 0);
    const options = columns.map(({ width, align }) => ({
      width: (pen.width * width) / total - 2 * padding,
      align,
      features: align && size >= 8 ? ['tnum' as const] : [],
    }));
    const headers = columns.map(({ header }) => header);
    const draw = (cells: readonly string[]): void => {
      const style = cells === headers ? bold(size, MUTED) : regular(size);
      const height =
        Math.max(...cells.map((cell, i) => pen.styled(cell, style).heightOfString(cell || ' ', options[i]))) +
        2 * PADDING;
      if (pen.keepTogether(cells === headers ? 3 * height : height) && cells !== headers) draw(headers);
      const top = pen.pdf.y;
      let { left } = pen;
      cells.forEach((cell, i) => {
        pen.write(cell, style, left + padding, top + PADDING, options[i]);
        left += options[i].width + 2 * padding;
      });
      pen.pdf.y = top + height;
      pen.rule(pen.pdf.y);
    };
    for (const row of [headers, ...rows]) draw(row);
    pen.pdf.y += 8;
    return this;
  }

  /** A table as the pages show it, under its title. What opens from a row there follows the table here. */
  sheetTable(table: SheetTable): this {
    this.heading(table.title);
    if (table.hint) this.paragraph(table.hint, { muted: true });
    if (table.rows.length === 0) return this;
    const [across, details] = [false, true].map((wanted) =>
      table.columns.filter(({ detail = false }) => detail === wanted),
    );
    const columns = across.map(({ key, header, kind }): PaperColumn => ({
      header,
      width: kind === 'prose' || key === 'name' || key === 'field' ? 2.2 : key === 'id' ? 0.8 : 1.3,
      align: kind === 'number' || kind === 'percent' ? 'right' : undefined,
    }));
    const rows = textRows({ ...table, columns: across });
    this.table(columns, rows);
    for (const [i, cells] of details.length > 0 ? textRows({ ...table, columns: details }).entries() : []) {
      const figures = cells.flatMap((cell, column) => (cell === '–' ? [] : `${details[column].header}: ${cell}`));
      this.paragraph([...rows[i].slice(0, 2), ...figures].join(' · '), { muted: true, size: 8 });
    }
    return this;
  }

  chart(chart: LineChart): this {
    drawLine(this.pen, chart);
    return this;
  }

  bars(bars: readonly Bar[], decimals = 2): this {
    drawBars(this.pen, bars, decimals);
    return this;
  }

  /** Weights by country, sector and currency, beside each other. */
  breakdowns(lines: readonly Weighted[]): this {
    const all = breakdownsOf(lines);
    return this.sideBySide(
      heightOfBars(Math.max(...all.map(({ shares }) => shares.length))) + 24,
      all.map(({ title, shares }, i) => ({
        share: i < 2 ? 4 : 3,
        draw: () => this.paragraph(title, { strong: true, size: 8.5 }).bars(shares, 1),
      })),
    );
  }

  newPage(): this {
    this.pen.pdf.addPage();
    return this;
  }

  finish(): Promise<Buffer> {
    const { pen } = this;
    const { pdf } = pen;
    const { count } = pdf.bufferedPageRange();
    for (let i = 0; i < count; i++) {
      pdf.switchToPage(i);
      // Text in the bottom margin would otherwise start a new page.
      pdf.page.margins.bottom = 0;
      const top = pdf.page.height - 52;
      pen.write(this.footer, regular(7.5, MUTED), MARGIN, top, { width: pen.width - 70, height: 46 });
      pen.write(PHRASEBOOKS[this.language].page(i + 1, count), regular(7.5, MUTED), MARGIN, top, { align: 'right' });
    }
    pdf.end();
    return buffer(pdf);
  }
}
