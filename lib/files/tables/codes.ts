import { isMinorUnit } from '../../engine/market/exchange-rates';
import { folded } from '../../wording/format';

/** The runtime's list lacks some that are in use, and may lack those since replaced that the ECB's history has. */
const CURRENCIES = new Set([
  ...Intl.supportedValuesOf('currency'),
  ...'CYP EEK HRK LTL LVL MTL ROL SIT SKK TRL CNH SLE VED XCG ZWG'.split(' '),
]);

/** As other vendors write them. A small last letter is Bloomberg's mark of a minor unit. */
const MINOR_SPELLINGS: Record<string, string | undefined> = { ZAr: 'ZAc', ZAC: 'ZAc', ILs: 'ILA', KWd: 'KWF' };

/** A currency as the tables have it. Case tells pence from pounds, so no code is put in capitals that might be another unit. */
export function currencyCode(text: string): string | undefined {
  if (!/^[a-z]{3}$/i.test(text)) return undefined;
  if (isMinorUnit(text)) return text;
  const code = MINOR_SPELLINGS[text] ?? MINOR_SPELLINGS[text.toUpperCase()] ?? text.toUpperCase();
  return isMinorUnit(code) || (CURRENCIES.has(code) && !/^[A-Z]{2}[a-z]$/.test(text)) ? code : undefined;
}

const SIGNS: Record<string, RegExp | undefined> = {
  $: /D$|^(MXN|CLP|COP|ARS|BRL)$/,
  US$: /^USD$/,
  C$: /^CAD$/,
  CA$: /^CAD$/,
  A$: /^AUD$/,
  AU$: /^AUD$/,
  NZ$: /^NZD$/,
  HK$: /^HKD$/,
  S$: /^SGD$/,
  R$: /^BRL$/,
  '€': /^EUR$/,
  '£': /^(GBP|EGP)$/,
  p: /^GB[Xp]$/,
  '¥': /^(JPY|CN[YH])$/,
  '₹': /^INR$/,
  '₩': /^KRW$/,
};

/** Whether it is a currency's code or sign. */
export const isCurrencyMark = (text: string): boolean => Object.hasOwn(SIGNS, text) || !!currencyCode(text);

/** Whether a code or sign can stand for a currency. Pounds are not pence. */
export function standsFor(mark: string, currency: string): boolean {
  const pence = (code: string | undefined): string | undefined => (code === 'GBp' ? 'GBX' : code);
  return SIGNS[mark]?.test(currency) ?? pence(currencyCode(mark)) === pence(currency);
}

/** ISO 3166-1, with Kosovo, and the Netherlands Antilles that older records have. By first letter. */
const COUNTRIES = new Set(
  `A:DEFGILMNOQRSTUWXZ B:ABDEFGHIJLMNOQRSTVWYZ C:ACDFGHIKLMNORUVWXYZ D:EJKMOZ E:CEGHRST F:IJKMOR G:ABDEFGHILMNPQRSTUWY
   H:KMNRTU I:DELMNOQRST J:EMOP K:EGHIMNPRWYZ L:ABCIKRSTUVY M:ACDEFGHKLMNOPQRSTUVWXYZ N:ACEFGILOPRUZ O:M P:AEFGHKLMNRSTWY
   Q:A R:EOSUW S:ABCDEGHIJKLMNORSTVXYZ T:CDFGHJKLMNORTVWZ U:AGMSYZ V:ACEGINU W:FS X:K Y:ET Z:AMW`
    .split(/\s+/)
    .flatMap((group) => [...group.slice(2)].map((second) => group[0] + second)),
);

/** Three-letter codes of the larger markets, and names that the runtime does not have. Without spaces, in capitals. */
const OTHER_SPELLINGS = new Map(
  `GB:UK,GBR,GREATBRITAIN,GROSSBRITANNIEN,GRANDEBRETAGNE US:USA,UNITEDSTATESOFAMERICA GR:EL,GRC HK:HKG,HONGKONG MO:MACAU,MACAO
   KR:KOR,KOREA,KOREASOUTH,REPUBLICOFKOREA TR:TUR,TURKEY CZ:CZE,CZECHREPUBLIC AE:ARE,UAE DE:DEU,GER FR:FRA CH:CHE AT:AUT NL:NLD BE:BEL
   IT:ITA ES:ESP PT:PRT IE:IRL LU:LUX DK:DNK SE:SWE NO:NOR FI:FIN PL:POL HU:HUN IL:ISR JP:JPN CN:CHN TW:TWN SG:SGP IN:IND AU:AUS
   NZ:NZL CA:CAN MX:MEX BR:BRA CL:CHL ZA:ZAF SA:SAU ID:IDN MY:MYS TH:THA PH:PHL`
    .split(/\s+/)
    .flatMap((group) =>
      group
        .slice(3)
        .split(',')
        .map((other) => [other, group.slice(0, 2)] as const),
    ),
);
let byName: Map<string, string> | undefined;

/** A country's code, from that or from its name in English, German or French. */
export function countryCode(text: string): string | undefined {
  const code = OTHER_SPELLINGS.get(text.toUpperCase().replace(/[\s().-]/g, '')) ?? text.toUpperCase();
  if (code.length <= 2) return COUNTRIES.has(code) ? code : undefined;
  byName ??= new Map(
    ['fr', 'de', 'en'].flatMap((language) => {
      const names = new Intl.DisplayNames(language, { type: 'region' });
      return [...COUNTRIES]
        .filter((each) => each !== 'AN')
        .map((each) => [folded(names.of(each) ?? each), each] as const);
    }),
  );
  return byName.get(folded(text));
}
