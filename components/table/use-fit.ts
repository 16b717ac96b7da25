'use client';

import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { flushSync } from 'react-dom';

/** The width of a printed page, at the scale that globals.css prints in. */
const PAPER_WIDTH = 980;

interface Fit {
  box: RefObject<HTMLDivElement | null>;
  /** The keys of the columns that have had to give way. */
  folded: readonly string[];
  /** Whether the table is no wider than its box. Until it has been measured, it may be. */
  fits: boolean;
  printing: boolean;
}

/** Fits a table to its box: the `spare` columns give way in their order, for as long as it is too wide. */
export function useFit(spare: readonly string[]): Fit {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [printing, setPrinting] = useState(false);
  const basis = [width, printing, ...spare].join();
  const [measured, setMeasured] = useState({ basis, count: 0, fits: false });
  const count = measured.basis === basis ? measured.count : 0;

  // `spare` comes anew with every render of the table, and so do its rows, which have other widths.
  useLayoutEffect(() => {
    const table = box.current?.querySelector('table');
    if (!box.current || !table) return;
    box.current.style.width = printing ? `${PAPER_WIDTH}px` : '';
    let [excess, needed] = [table.offsetWidth - box.current.clientWidth, count];
    box.current.style.width = '';
    const fits = excess <= 0;
    for (; excess > 0 && needed < spare.length; needed++)
      excess -= table.querySelector<HTMLElement>(`th[data-column="${CSS.escape(spare[needed])}"]`)?.offsetWidth ?? 0;
    if (measured.basis !== basis || needed !== count || fits !== measured.fits)
      setMeasured({ basis, count: needed, fits });
  }, [basis, count, measured, printing, spare]);

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (!matchMedia('print').matches) setWidth(Math.round(entry.contentRect.width));
    });
    if (box.current) observer.observe(box.current);
    // The browser lays the paper out as soon as this returns.
    const onPrint = ({ type }: Event): void => flushSync(() => setPrinting(type === 'beforeprint'));
    const stop = new AbortController();
    for (const type of ['beforeprint', 'afterprint']) addEventListener(type, onPrint, { signal: stop.signal });
    return () => {
      observer.disconnect();
      stop.abort();
    };
  }, []);

  return { box, folded: spare.slice(0, count), fits: measured.fits, printing };
}
