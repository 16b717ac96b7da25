import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { Day } from '../engine/day';
import { PHRASEBOOKS } from '../wording/announcements/layout';
import { formatDay, formatNumber } from '../wording/format';
import type { Language } from '../wording/language';
import { textRows, type SheetTable } from '../wording/sheet';
import { fontFor, type Weight } from './pdf-fonts';

export interface PaperColumn {
  header: string;
  /** Its share of the page's width, relative to the others. */
  width: number;
  align?: 'right';
}

interface Style {
  weight: Weight;
  size: number;
  colour: string;
}

const [INK, MUTED, RULE, ACCENT, SHADE] = ['#17202e', '#566173', '#d9dee6', '#2451c5', '#eef1f5'];
const MARGIN = 50;
const PADDING = 4;

const regular = (size: number, colour = INK): Style => ({ weight: '400Regular', size, colour });
const bold = (size: number, colour = INK): Style => ({ weight: '600SemiBold', size, colour });

/** An A4 paper in the house style: headings, paragraphs, a chart, and tables that run over pages. */
export class Paper {
  private readonly pdf: PDFKit.PDFDocument;
  private readonly language: Language;

  /** With a date given, the same paper is the same bytes each time. */
  constructor(
    title: string,
    private readonly footer: string,
    { language = 'en', date = new Date() }: { language?: Language; date?: Date } = {},
  ) {
    this.language = language;
    this.pdf = new PDFDocument({
      size: 'A4',
      margins: { top: MARGIN, left: MARGIN, right: MARGIN, bottom: 66 },
      bufferPages: true,
      lang: language,
      font: fontFor('', '400Regular').file,
      info: { Title: title, CreationDate: date },
    });
  }

  private get width(): number {
    return this.pdf.page.width - 2 * MARGIN;
  }

  /** Who issues it. The logo is a PNG. */
  letterhead(name: string, logo?: Buffer): this {
    const top = this.pdf.y;
    if (logo) this.pdf.image(logo, MARGIN + this.width - 140, top - 6, { fit: [140, 28], align: 'right' });
    this.write(name, bold(12), MARGIN, top, { width: this.width - 150 });
    this.pdf.y = Math.max(this.pdf.y + 8, top + 28);
    this.rule(this.pdf.y);
    this.pdf.y += 18;
    return this;
  }

  title(kicker: string, text: string): this {
    this.write(kicker.toUpperCase(), bold(9, MUTED), MARGIN, undefined, { characterSpacing: 0.6 }).moveDown(0.4);
    this.write(text, bold(18)).moveDown(0.4);
    return this;
  }

  heading(text: string): this {
    this.keepTogether(120);
    this.pdf.y += 12;
    this.write(text, bold(12)).moveDown(0.35);
    return this;
  }

  paragraph(text: string, { muted = false, strong = false, indented = false } = {}): this {
    this.write(text, (strong ? bold : regular)(9.5, muted ? MUTED : INK), MARGIN + (indented ? 16 : 0), undefined, {
      width: this.width - (indented ? 16 : 0),
      lineGap: 2,
    }).moveDown(0.45);
    return this;
  }

  /** The header is repeated on each page. */
  table(columns: readonly PaperColumn[], rows: readonly (readonly string[])[]): this {
    const total = columns.reduce((sum, { width }) => sum + width, 0);
    const options = columns.map(({ width, align }) => ({
      width: (this.width * width) / total - 2 * PADDING,
      align,
      features: align ? ['tnum' as const] : [],
    }));
    const headers = columns.map(({ header }) => header);
    const draw = (cells: readonly string[]): void => {
      const style = cells === headers ? bold(8.5, MUTED) : regular(8.5);
      const height =
        Math.max(...cells.map((cell, i) => this.styled(cell, style).heightOfString(cell || ' ', options[i]))) +
        2 * PADDING;
      if (this.keepTogether(cells === headers ? 3 * height : height) && cells !== headers) draw(headers);
      const top = this.pdf.y;
      let left = MARGIN;
      cells.forEach((cell, i) => {
        this.write(cell, style, left + PADDING, top + PADDING, options[i]);
        left += options[i].width + 2 * PADDING;
      });
      this.pdf.y = top + height;
      this.rule(this.pdf.y);
    };
    for (const row of [headers, ...rows]) draw(row);
    this.pdf.y += 8;
    return this;
  }

  /** A table as the pages show it, under its title. */
  sheetTable(table: SheetTable): this {
    this.heading(table.title);
    if (table.hint) this.paragraph(table.hint, { muted: true });
    const columns = table.columns.map(({ key, header, kind }): PaperColumn => ({
      header,
      width: kind === 'prose' || key === 'name' || key === 'field' ? 2.2 : key === 'id' ? 0.8 : 1.3,
      align: kind === 'number' || kind === 'percent' ? 'right' : undefined,
    }));
    return table.rows.length > 0 ? this.table(columns, textRows(table)) : this;
  }

  /** Levels over time, with the days before `liveDate` shaded. */
  chart(points: readonly (readonly [Day, number])[], liveDate: Day): this {
    const [height, left] = [150, MARGIN + 36];
    this.keepTogether(height + 40);
    const [top, width] = [this.pdf.y + 6, MARGIN + this.width - left];
    const values = points.map(([, value]) => value);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const rough = (most - least || most) / 4;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find((each) => each * power >= rough) ?? 10);
    const [low, high] = [Math.floor(least / step), Math.floor(most / step) + 1];
    const x = (i: number): number => left + (width * i) / Math.max(points.length - 1, 1);
    const y = (value: number): number => top + (height * (high - value / step)) / (high - low);

    const lastBackTested = points.findLastIndex(([day]) => day < liveDate);
    if (lastBackTested > 0) this.pdf.rect(left, top, x(lastBackTested) - left, height).fill(SHADE);
    for (let line = low; line <= high; line++) {
      this.rule(y(line * step), left);
      this.write(
        formatNumber(Number((line * step).toPrecision(8))),
        regular(7.5, MUTED),
        MARGIN - 10,
        y(line * step) - 5,
        { width: 42, align: 'right' },
      );
    }
    for (const i of new Set([0, 1, 2, 3, 4].map((part) => Math.round((part * (points.length - 1)) / 4)))) {
      const align = i === 0 ? 'left' : i === points.length - 1 ? 'right' : 'center';
      this.write(
        formatDay(points[i][0]),
        regular(7.5, MUTED),
        x(i) - { left: 0, center: 35, right: 70 }[align],
        top + height + 5,
        { width: 70, align },
      );
    }
    values.forEach((value, i) => (i === 0 ? this.pdf.moveTo(x(i), y(value)) : this.pdf.lineTo(x(i), y(value))));
    this.pdf.lineWidth(1).lineJoin('round').strokeColor(ACCENT).stroke();
    this.pdf.y = top + height + 22;
    return this;
  }

  finish(): Promise<Buffer> {
    const { count } = this.pdf.bufferedPageRange();
    for (let i = 0; i < count; i++) {
      this.pdf.switchToPage(i);
      // Text in the bottom margin would otherwise start a new page.
      this.pdf.page.margins.bottom = 0;
      const top = this.pdf.page.height - 52;
      this.write(this.footer, regular(7.5, MUTED), MARGIN, top, { width: this.width - 70, height: 46 });
      this.write(PHRASEBOOKS[this.language].page(i + 1, count), regular(7.5, MUTED), MARGIN, top, {
        width: this.width,
        align: 'right',
      });
    }
    this.pdf.end();
    return buffer(this.pdf);
  }

  private styled(text: string, { weight, size, colour }: Style): PDFKit.PDFDocument {
    return this.pdf.font(fontFor(text, weight).file).fontSize(size).fillColor(colour);
  }

  /** A letter that no font has shows as a box, but is still there for whoever copies or searches the text. */
  private write(
    text: string,
    style: Style,
    x = MARGIN,
    y?: number,
    options?: PDFKit.Mixins.TextOptions,
  ): PDFKit.PDFDocument {
    const { complete } = fontFor(text, style.weight);
    if (!complete) this.pdf.markContent('Span', { actual: text });
    this.styled(text, style).text(text, x, y, options);
    return complete ? this.pdf : this.pdf.endMarkedContent();
  }

  private rule(y: number, from = MARGIN): void {
    this.pdf
      .moveTo(from, y)
      .lineTo(MARGIN + this.width, y)
      .lineWidth(0.5)
      .strokeColor(RULE)
      .stroke();
  }

  /** Starts a new page if this much does not fit, and says whether it did. */
  private keepTogether(height: number): boolean {
    const full = this.pdf.y + height > this.pdf.page.maxY();
    if (full) this.pdf.addPage();
    return full;
  }
}
