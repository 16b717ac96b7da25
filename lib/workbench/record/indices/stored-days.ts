import * as z from 'zod';
import type { Position } from '../../../engine/basket/valuation';
import type { Day } from '../../../engine/day';
import type { SecurityRow } from '../../../engine/market/rows';
import type { FixedExposureDay } from '../../../engine/overlay/fixed-exposure';
import type { LongShortDay } from '../../../engine/overlay/long-short';
import type { VolatilityTargetDay } from '../../../engine/overlay/volatility-target';
import type { Stored } from '../../../engine/stored';
import { maybeText, statistic, storedEdition, text } from '../shapes';

/** A component at the last close, as pages show it. */
export type Component = Stored<Position> & Pick<SecurityRow, 'name' | 'currency' | 'country' | 'sector'>;

export type OverlayDay = Stored<VolatilityTargetDay> | Stored<LongShortDay> | Stored<FixedExposureDay>;

/** A stretch as plain data: its levels, and the checkpoint after them. */
export interface Calculated {
  levels: { variant: string; day: Day; level: string; divisor?: string; reasons: object }[];
  day: Day;
  workingDay: Day;
  states: object;
  components: Component[];
  /** Of the calculation that made it. */
  edition: number;
}

export type LevelRecord = Calculated['levels'][number];

export const storedComponents: z.ZodType<Component[]> = z.array(
  z.looseObject({
    id: text,
    shares: text,
    price: text,
    priceDay: maybeText,
    frozen: z.boolean().optional(),
    rate: text,
    value: text,
    weight: text,
    name: text,
    currency: text,
    country: text,
    sector: maybeText,
  }),
);

/** By variant. The engine's `restoreState` parses each. */
export const storedStates = z.record(text, z.unknown());

/** A level's reasons, unparsed: for code that only hashes them and stores them again. */
export const anyReasons = z.looseObject({});

export const storedLevelRecords: z.ZodType<LevelRecord[]> = z.array(
  z.looseObject({ variant: text, day: text, level: text, divisor: maybeText, reasons: anyReasons }),
);

export const storedCalculated: z.ZodType<Calculated> = z.looseObject({
  levels: storedLevelRecords,
  day: text,
  workingDay: text,
  states: storedStates,
  components: storedComponents,
  edition: storedEdition,
});

export const storedOverlayDay: z.ZodType<OverlayDay> = z.discriminatedUnion('kind', [
  z.looseObject({
    kind: z.literal('volatility-target'),
    day: text,
    level: text,
    underlying: text,
    exposure: text,
    volatility: statistic,
    volatilities: z.array(z.looseObject({ window: z.int(), volatility: statistic })),
    move: z
      .looseObject({ exposure: text, underlyingReturn: text, series: text, rate: text, financing: text, fee: text })
      .optional(),
  }),
  z.looseObject({
    kind: z.literal('fixed-exposure'),
    day: text,
    level: text,
    underlying: maybeText,
    move: z
      .looseObject({
        exposure: text,
        underlyingReturn: text,
        series: text,
        rate: text,
        interest: text,
        fee: text,
        points: text,
      })
      .optional(),
  }),
  z.looseObject({
    kind: z.literal('long-short'),
    day: text,
    level: text,
    gross: text,
    cash: text,
    resetDay: text,
    legs: z.array(z.looseObject({ name: text, level: text, quantity: text, gain: text })),
    move: z.looseObject({ series: text, rate: text, fee: text }).optional(),
  }),
]);
