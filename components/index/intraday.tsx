'use client';

import { useEffect, useState, type ReactNode } from 'react';
import { useZone } from '@/components/ui/moment';
import type { Rulebook } from '@/lib/engine/rulebook/schema';
import { clockAt, formatNumber } from '@/lib/wording/format';
import type { Tick } from '@/lib/workbench/running/intraday/indicative';
import { Badge } from '../ui/badge';
import { Change } from '../ui/figures';

/** The indicative level, asked for again at the rulebook's interval. */
export function Intraday({
  source,
  hours,
  decimals,
}: {
  source: string;
  hours: NonNullable<Rulebook['intraday']>;
  decimals: number;
}): ReactNode {
  const [tick, setTick] = useState<Tick>();
  useEffect(() => {
    // A level that could not be fetched is not left standing as if it were current.
    const ask = (): void =>
      void fetch(source)
        .then((response) => response.json() as Promise<Tick>)
        .then(setTick, () => setTick(undefined));
    ask();
    const timer = setInterval(ask, hours.seconds * 1000);
    return () => clearInterval(timer);
  }, [source, hours.seconds]);

  const timeZone = useZone();
  function clockOf(at: string): string {
    const { time, zone } = clockAt(at, timeZone);
    return `${time}${at.slice(16, 19)} ${zone}`;
  }
  return (
    <p data-intraday className="flex min-h-6 flex-wrap items-center gap-x-2 text-muted tabular-nums">
      {tick?.level ? (
        <>
          <Badge label="Indicative" tone="info" />
          <span className="font-semibold text-ink">{formatNumber(tick.level, decimals)}</span>{' '}
          <Change value={tick.change} /> at {clockOf(tick.at)}. It is not a closing level.
        </>
      ) : (
        `No indicative level now. There are some from ${hours.from} to ${hours.to} (${hours.zone}), while quotes come in.`
      )}
    </p>
  );
}
