/** Ruling: the guidelines name these groups without listing them. A `country_groups` table replaces any of them. */
export const SHIPPED_COUNTRY_GROUPS: Readonly<Record<string, readonly string[]>> = {
  developed: 'AU AT BE CA CH DE DK ES FI FR GB HK IE IL IT JP NL NO NZ PL PT SE SG US'.split(' '),
  emerging: 'AE BR CL CN CO CZ EG GR HU ID IN KR KW MX MY PE PH QA SA TH TR TW ZA'.split(' '),
};
