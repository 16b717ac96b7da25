import { createRequire } from 'node:module';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { packageRoot } from './package-root';

export interface PaperColumn {
  header: string;
  /** Its share of the page's width, relative to the others. */
  width: number;
  align?: 'right';
}

const INK = '#17202e';
const MUTED = '#566173';
const RULE = '#d9dee6';
const MARGIN = 50;
const PADDING = 4;

function fontFile(weight: string): string {
  const resolve = createRequire(path.join(/* turbopackIgnore: true */ packageRoot(), 'package.json')).resolve;
  return resolve(['@expo-google-fonts', 'inter', weight, `Inter_${weight}.ttf`].join('/'));
}

/** An A4 paper in the house style: headings, paragraphs and tables that run over pages. */
export class Paper {
  private readonly pdf: PDFKit.PDFDocument;

  constructor(
    title: string,
    private readonly footer: string,
  ) {
    this.pdf = new PDFDocument({
      size: 'A4',
      margins: { top: MARGIN, left: MARGIN, right: MARGIN, bottom: 66 },
      bufferPages: true,
      lang: 'en',
      font: fontFile('400Regular'),
      info: { Title: title },
    });
    this.pdf.registerFont('regular', fontFile('400Regular')).registerFont('bold', fontFile('600SemiBold'));
  }

  private get width(): number {
    return this.pdf.page.width - 2 * MARGIN;
  }

  title(kicker: string, text: string): this {
    this.pdf
      .font('bold')
      .fontSize(9)
      .fillColor(MUTED)
      .text(kicker.toUpperCase(), { characterSpacing: 0.6 })
      .moveDown(0.4);
    this.pdf.fontSize(18).fillColor(INK).text(text).moveDown(0.4);
    return this;
  }

  heading(text: string): this {
    this.keepTogether(120);
    this.pdf.font('bold').fontSize(12).fillColor(INK).moveDown(0.9).text(text, MARGIN).moveDown(0.35);
    return this;
  }

  paragraph(text: string, { muted = false } = {}): this {
    this.pdf
      .font('regular')
      .fontSize(9.5)
      .fillColor(muted ? MUTED : INK)
      .text(text, MARGIN, undefined, { width: this.width, lineGap: 2 })
      .moveDown(0.45);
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
    const heightOf = (cells: readonly string[]): number =>
      Math.max(...cells.map((cell, i) => this.pdf.heightOfString(cell || ' ', options[i]))) + 2 * PADDING;
    const draw = (cells: readonly string[], header: boolean): void => {
      this.pdf.font(header ? 'bold' : 'regular').fontSize(8.5);
      const height = heightOf(cells);
      if (this.keepTogether(header ? 3 * height : height) && !header) {
        draw(
          columns.map((column) => column.header),
          true,
        );
        this.pdf.font('regular');
      }
      const top = this.pdf.y;
      let left = MARGIN;
      cells.forEach((cell, i) => {
        this.pdf.fillColor(header ? MUTED : INK).text(cell, left + PADDING, top + PADDING, options[i]);
        left += options[i].width + 2 * PADDING;
      });
      this.pdf
        .moveTo(MARGIN, top + height)
        .lineTo(left, top + height)
        .lineWidth(0.5)
        .strokeColor(RULE)
        .stroke();
      this.pdf.y = top + height;
    };
    draw(
      columns.map(({ header }) => header),
      true,
    );
    for (const row of rows) draw(row, false);
    this.pdf.moveDown(0.8);
    return this;
  }

  finish(): Promise<Buffer> {
    const { count } = this.pdf.bufferedPageRange();
    for (let i = 0; i < count; i++) {
      this.pdf.switchToPage(i);
      // Text in the bottom margin would otherwise start a new page.
      this.pdf.page.margins.bottom = 0;
      const top = this.pdf.page.height - 48;
      this.pdf.font('regular').fontSize(7.5).fillColor(MUTED);
      this.pdf
        .text(this.footer, MARGIN, top, { width: this.width - 70 })
        .text(`Page ${i + 1} of ${count}`, MARGIN, top, { width: this.width, align: 'right' });
    }
    this.pdf.end();
    return buffer(this.pdf);
  }

  /** Starts a new page if this much does not fit, and says whether it did. */
  private keepTogether(height: number): boolean {
    const full = this.pdf.y + height > this.pdf.page.maxY();
    if (full) this.pdf.addPage();
    return full;
  }
}
