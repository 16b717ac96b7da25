import type { Day } from '../engine/day';
import { formatDay, formatNumber, formatPercent } from '../wording/format';
import { COLOURS, regular, type Pen } from './pdf-pen';

const ROW = 13;

export interface LineChart {
  points: readonly (readonly [Day, number])[];
  /** A second line, with a value for each of the points. */
  other?: readonly number[];
  /** The days before it are shaded. */
  liveDate: Day;
  height?: number;
  percent?: boolean;
}

export function drawLine(pen: Pen, { points, other = [], liveDate, height = 150, percent }: LineChart): void {
  const { pdf } = pen;
  pen.keepTogether(height + 30);
  const [top, left, width] = [pdf.y + 6, pen.left + 32, pen.width - 32];
  const values = points.map(([, value]) => value);
  const [least, most] = [Math.min(...values, ...other), Math.max(...values, ...other)];
  const rough = (most - least || most || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((each) => each * power >= rough) ?? 10);
  const low = Math.floor(least / step);
  const high = Math.max(Math.ceil(most / step), low + 1);
  const x = (i: number): number => left + (width * i) / Math.max(points.length - 1, 1);
  const y = (value: number): number => top + (height * (high - value / step)) / (high - low);
  const small = regular(7.5, COLOURS.muted);

  const lastBackTested = points.findLastIndex(([day]) => day < liveDate);
  if (lastBackTested > 0) pdf.rect(left, top, x(lastBackTested) - left, height).fill(COLOURS.shade);
  for (let line = low; line <= high; line++) {
    pen.rule(y(line * step), left);
    pen.label(
      (percent ? formatPercent : formatNumber)(Number((line * step).toPrecision(8))),
      small,
      left - 54,
      y(line * step) - 5,
      50,
      'right',
    );
  }
  for (const i of new Set([0, 1, 2, 3].map((part) => Math.round((part * (points.length - 1)) / 3)))) {
    const align = i === 0 ? undefined : i === points.length - 1 ? 'right' : 'center';
    pen.label(
      formatDay(points[i][0]),
      small,
      x(i) - (align ? { center: 35, right: 70 }[align] : 0),
      top + height + 5,
      70,
      align,
    );
  }
  for (const [line, thickness, colour] of [
    [other, 0.6, COLOURS.muted],
    [values, 1, COLOURS.accent],
  ] as const) {
    line.forEach((value, i) => (i === 0 ? pdf.moveTo(x(i), y(value)) : pdf.lineTo(x(i), y(value))));
    if (line.length > 0) pdf.lineWidth(thickness).lineJoin('round').strokeColor(colour).stroke();
  }
  pdf.y = top + height + 22;
}

export interface Bar {
  name: string;
  share: number;
  /** A thin line beneath it, and a tick across it. */
  beside?: number;
  tick?: number;
}

export const heightOfBars = (count: number): number => count * ROW + 6;

/** A name, a bar and a percentage to a line. */
export function drawBars(pen: Pen, bars: readonly Bar[], decimals: number): void {
  const { pdf } = pen;
  pen.keepTogether(heightOfBars(bars.length));
  const [top, names, figures] = [pdf.y, Math.min(150, pen.width * 0.56), 26 + 5 * decimals];
  const most = Math.max(...bars.flatMap(({ share, beside = 0 }) => [share, beside]));
  const [left, scale] = [pen.left + names + 4, (pen.width - names - figures - 8) / most];
  bars.forEach(({ name, share, beside, tick }, i) => {
    const y = top + i * ROW;
    pen.label(name, regular(8), pen.left, y, names);
    pdf.rect(left, y + 2, share * scale, 5.5).fill(COLOURS.accent);
    if (beside !== undefined) pdf.rect(left, y + 8.5, beside * scale, 1.2).fill(COLOURS.grey);
    if (tick !== undefined && tick <= most) pdf.rect(left + tick * scale - 0.8, y, 1.6, 10.5).fill(COLOURS.second);
    pen.label(formatPercent(share, decimals), regular(8), pen.left + pen.width - figures, y, figures, 'right');
  });
  pdf.y = top + heightOfBars(bars.length);
}
