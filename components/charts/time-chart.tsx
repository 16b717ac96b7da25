import type { ReactNode } from 'react';
import { TimeFigure, type FigureProps, type Point } from './time-figure';

/** The points reach the browser as one text: React would send years of them value by value, many times as slowly. */
export function TimeChart({ points, ...props }: Omit<FigureProps, 'json'> & { points: readonly Point[] }): ReactNode {
  return <TimeFigure {...props} json={JSON.stringify(points)} />;
}
