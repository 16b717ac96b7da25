import { ASIDES, CAR_SUPPLIERS, CAR_TECHNOLOGY, NANO, ORDINARY, PRINTING, type Business } from './businesses';
import type { Chance } from './chance';

export interface Venue {
  exchange: string;
  country: string;
  currency: string;
  legalForm: string;
  /** Quote units to the euro, at the start. */
  perEuro: number;
}

export interface InventedCompany {
  id: string;
  name: string;
  description: string;
  venue: Venue;
  sector: string;
  business: Business;
  /** In euros, at the start. */
  marketCap: number;
  /** Nobody has put it on its theme's list yet, so the scorer has to find it. */
  unlisted: boolean;
}

const venue = (exchange: string, country: string, currency: string, legalForm: string, perEuro = 1): Venue => ({
  exchange,
  country,
  currency,
  legalForm,
  perEuro,
});

const EURO_AREA = [
  venue('XETR', 'DE', 'EUR', 'AG'),
  venue('XPAR', 'FR', 'EUR', 'SA'),
  venue('XAMS', 'NL', 'EUR', 'NV'),
  venue('XMIL', 'IT', 'EUR', 'SpA'),
];
const AMERICA = venue('XNYS', 'US', 'USD', 'Inc.', 1.1);
export const ABROAD = [
  AMERICA,
  venue('XLON', 'GB', 'GBX', 'plc', 86),
  venue('XTKS', 'JP', 'JPY', 'KK', 135),
  venue('XSWX', 'CH', 'CHF', 'AG', 1.02),
];
const WORLD = [AMERICA, AMERICA, ...ABROAD, ...EURO_AREA];

const FIRST = 'Al Bel Cor Dal Ev Fen Gal Hal Ist Jor Kel Lum Mar Nor Or Pel Quen Ros Sel Tor Ul Ver Wen Yar Zel'.split(
  ' ',
);
const SECOND =
  'ambry andor avik brenna celdo dravo ellun fiora gavia halde isko lomar mundra norvo ostra quill rendo savik thune varro'.split(
    ' ',
  );

/** How many of each, where, and between which market caps. */
const POPULATION: [count: number, businesses: Business[], venues: Venue[], smallest: number, largest: number][] = [
  [20, [PRINTING], WORLD, 6e7, 6e9],
  [46, [NANO], WORLD, 3e8, 3e10],
  [14, [CAR_SUPPLIERS], WORLD, 8e8, 3e10],
  [14, [CAR_TECHNOLOGY], WORLD, 8e8, 6e10],
  [100, ORDINARY, EURO_AREA, 2e9, 1.2e11],
  [26, ORDINARY, ABROAD, 3e9, 4e11],
];

export function inventCompanies(chance: Chance): InventedCompany[] {
  const ids = new Set<string>();
  const unusedName = (): { id: string; word: string } => {
    const [first, second] = [chance.oneOf(FIRST), chance.oneOf(SECOND)];
    const id = (first.slice(0, 2) + second.slice(0, 2)).toUpperCase();
    return ids.has(id) ? unusedName() : (ids.add(id), { id, word: first + second });
  };

  return POPULATION.flatMap(([count, businesses, venues, smallest, largest]) =>
    Array.from({ length: count }, (_, i) => {
      const [business, where, { id, word }] = [chance.oneOf(businesses), chance.oneOf(venues), unusedName()];
      const name = `${word} ${chance.oneOf(business.trades)} ${where.legalForm}`;
      const main = chance.oneOf(business.activities);
      const second = chance.oneOf(
        chance.happens(0.7)
          ? business.activities.filter((each) => each !== main)
          : chance.oneOf(ORDINARY.slice(1, 3)).activities,
      );
      const aside = !business.theme && chance.happens(0.06) ? ` ${chance.oneOf(ASIDES)}` : '';
      const description = `${name} ${main}. The company ${second}.${aside} It is invented for this demo.`;
      return {
        id,
        name,
        description,
        venue: where,
        sector: chance.oneOf(business.sectors),
        business,
        marketCap: chance.magnitude(smallest, largest),
        unlisted: !!business.theme && i >= count - 2,
      };
    }),
  );
}
