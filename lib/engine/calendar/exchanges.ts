// What people call exchanges, and which of their codes (ISO 10383) keep another's days.

const invert = (groups: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(groups).flatMap(([code, others]) => others.split(' ').map((other) => [other, code] as const)));

/** In capitals, with only their letters. */
const NAMES = invert({
  XNYS: 'NYSE NEWYORK NEWYORKSTOCKEXCHANGE NEWYORKSTOCKEXCHANGEINC',
  XNAS: 'NASDAQ',
  XETR: 'XETRA',
  XFRA: 'FRANKFURT',
  XSTU: 'STUTTGART',
  XLON: 'LSE LONDON LONDONSTOCKEXCHANGE',
  XPAR: 'PARIS EURONEXTPARIS',
  XAMS: 'AMSTERDAM EURONEXTAMSTERDAM',
  XBRU: 'BRUSSELS EURONEXTBRUSSELS',
  XLIS: 'LISBON EURONEXTLISBON',
  XDUB: 'DUBLIN EURONEXTDUBLIN',
  XMIL: 'MILAN BORSAITALIANA',
  XMAD: 'MADRID',
  XSWX: 'SIX SWX ZURICH SIXSWISSEXCHANGE',
  XWBO: 'VIENNA WIEN',
  XSTO: 'STOCKHOLM',
  XCSE: 'COPENHAGEN',
  XHEL: 'HELSINKI',
  XOSL: 'OSLO',
  XTSE: 'TSX TORONTO',
  XTKS: 'TOKYO',
  XASX: 'ASX',
  XNZE: 'NZX',
  XHKG: 'HKEX HONGKONG',
});

const SEGMENTS = invert({
  XNAS: 'XNGS XNMS XNCM',
  XNYS: 'XASE ARCX BATS',
  XETR: 'XETA XETB XETS',
  XFRA: 'FRAA FRAB FRAS',
  XSTU: 'STUA STUB',
  XLON: 'AIMX',
  XPAR: 'ALXP XMLI',
  XBRU: 'ALXB',
  XLIS: 'ALXL',
  XDUB: 'XMSM XESM',
  XMIL: 'MTAA EXGM',
  XMAD: 'XMCE BMEX',
  XSWX: 'XVTX',
  XWBO: 'WBAH',
  XSTO: 'FNSE SSME',
  XCSE: 'FNDK DSME',
  XHEL: 'FNFI FSME',
  XOSL: 'XOAS MERK',
  XTSE: 'XTSX',
  XTKS: 'XJPX',
});

const squeezed = (name: string): string => name.toUpperCase().replace(/[^A-Z0-9]/g, '');

/** The MIC for an exchange's usual name, and any other name in capitals. */
export const exchangeCode = (name: string): string => NAMES.get(squeezed(name)) ?? name.toUpperCase();

/** The exchange whose days a name stands for. */
export function exchangeBehind(name: string): string {
  const code = exchangeCode(name);
  return SEGMENTS.get(code) ?? code;
}

/** Whether one slip of the hand turns one into the other: two letters swapped, or one too many. */
function isSlip(typed: string, meant: string): boolean {
  const [shorter, longer] = typed.length <= meant.length ? [typed, meant] : [meant, typed];
  return [...longer].some((_, i) =>
    shorter.length === longer.length
      ? shorter === longer.slice(0, i) + longer.slice(i + 1, i + 2) + longer[i] + longer.slice(i + 2)
      : shorter === longer.slice(0, i) + longer.slice(i + 1),
  );
}

/** The one of some codes that an unknown name was probably meant to be. A wrong letter is no sign: many real MICs differ in one. */
export function nearestExchange(name: string, codes: readonly string[]): string | undefined {
  const typed = squeezed(name);
  // Tokyo or Toronto; Copenhagen, Colombo or Canada's second exchange.
  if (typed === 'TSE' || typed === 'CSE') return undefined;
  const near = [...codes, ...NAMES.keys()].find(
    (meant) => meant.length > 3 && (isSlip(typed, meant) || (meant.length > 4 && typed.startsWith(meant))),
  );
  return near && exchangeCode(near);
}
