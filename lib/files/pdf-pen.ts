import PDFDocument from 'pdfkit';
import type { Language } from '../wording/language';
import { fontFor, type Weight } from './pdf-fonts';

export interface Style {
  weight: Weight;
  size: number;
  colour: string;
}

export const COLOURS = {
  ink: '#17202e',
  muted: '#566173',
  rule: '#d9dee6',
  accent: '#2451c5',
  shade: '#eef1f5',
  grey: '#858fa0',
  second: '#b4690e',
};
export const MARGIN = 50;

export const regular = (size: number, colour = COLOURS.ink): Style => ({ weight: '400Regular', size, colour });
export const bold = (size: number, colour = COLOURS.ink): Style => ({ weight: '600SemiBold', size, colour });

/** Writes on A4 pages, within a column that is the page's whole width unless it is narrowed. */
export class Pen {
  readonly pdf: PDFKit.PDFDocument;
  left = MARGIN;
  width: number;

  constructor(title: string, language: Language, date: Date) {
    this.pdf = new PDFDocument({
      size: 'A4',
      margins: { top: MARGIN, left: MARGIN, right: MARGIN, bottom: 66 },
      bufferPages: true,
      lang: language,
      font: fontFor('', '400Regular').file,
      info: { Title: title, CreationDate: date },
    });
    this.width = this.pdf.page.width - 2 * MARGIN;
  }

  /** What is left of the page. */
  get room(): number {
    return this.pdf.page.maxY() - this.pdf.y;
  }

  styled(text: string, { weight, size, colour }: Style): PDFKit.PDFDocument {
    return this.pdf.font(fontFor(text, weight).file).fontSize(size).fillColor(colour);
  }

  /** A letter that no font has shows as a box, but is still there for whoever copies or searches the text. */
  write(
    text: string,
    style: Style,
    x = this.left,
    y?: number,
    options?: PDFKit.Mixins.TextOptions,
  ): PDFKit.PDFDocument {
    const { complete } = fontFor(text, style.weight);
    if (!complete) this.pdf.markContent('Span', { actual: text });
    this.styled(text, style).text(text, x, y, { width: this.left + this.width - x, ...options });
    return complete ? this.pdf : this.pdf.endMarkedContent();
  }

  /** On one line, and cut short if it is longer. */
  label(text: string, style: Style, x: number, y: number, width: number, align?: 'right' | 'center'): void {
    this.write(text, style, x, y, { width, align, height: 1.5 * style.size, ellipsis: true });
  }

  rule(y: number, from = this.left): void {
    this.pdf
      .moveTo(from, y)
      .lineTo(this.left + this.width, y)
      .lineWidth(0.5)
      .strokeColor(COLOURS.rule)
      .stroke();
  }

  /** Starts a new page if this much does not fit, and says whether it did. */
  keepTogether(height: number): boolean {
    const full = height > this.room;
    if (full) this.pdf.addPage();
    return full;
  }
}
