import type { Listing } from './listing';
import type { SecurityRow } from './rows';

/** The MICs under which shares are quoted over the counter, or off any exchange. */
const OVER_THE_COUNTER = new Set(
  'BILT CAVE EXPM OOTC OTCB OTCD OTCM OTCQ PINC PINI PINL PINX PSGM XOFF XOTC XXXX'.split(' '),
);

/** What the securities table says. Where it is empty: yes, unless the security is quoted over the counter. */
export const isListedAs = (what: 'primary' | 'regulated', security: SecurityRow): boolean =>
  security[what] ?? !OVER_THE_COUNTER.has(security.exchange);

export const issuerOf = ({ security }: Listing): string => security.issuer ?? security.id;
