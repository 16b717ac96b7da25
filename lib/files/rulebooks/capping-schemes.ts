/** A known way to cap, as it is written in a rulebook. */
export interface CappingScheme {
  name: string;
  limits: Record<string, string | string[]>[];
}

/** Providers' own algorithms differ in their details, so only the one that is held against published weights has a plain name. */
export const CAPPING_SCHEMES = {
  single: { name: 'One cap of 10%', limits: [{ type: 'cap', limit: '10%' }] },
  ucits: {
    name: 'UCITS 5/10/40',
    limits: [
      { type: 'cap', per: 'issuer', limit: '10%' },
      { type: 'large', per: 'issuer', above: '5%', limit: '40%', others: '4.5%', method: 'cut' },
    ],
  },
  ric: {
    name: 'RIC 25/50',
    limits: [
      { type: 'cap', per: 'issuer', limit: '23%', trigger: '24%' },
      { type: 'large', per: 'issuer', above: '4.8%', limit: '50%', others: '4.5%', method: 'cut' },
    ],
  },
  staged: {
    name: 'In the manner of the Nasdaq-100',
    limits: [
      { type: 'cap', per: 'issuer', limit: '20%', trigger: '24%' },
      { type: 'large', per: 'issuer', above: '4.5%', limit: '40%', trigger: '48%' },
      { type: 'largest', count: '5', limit: '38.5%', trigger: '40%', others: '4.4%' },
    ],
  },
  moex: {
    name: 'MOEX 15/55',
    limits: [
      { type: 'cap', per: 'issuer', limit: '15%' },
      { type: 'largest', per: 'issuer', count: '5', limit: '55%' },
    ],
  },
  sli: { name: 'In the manner of the SLI', limits: [{ type: 'cap', byRank: ['9%', '9%', '9%', '9%', '4.5%'] }] },
} satisfies Record<string, CappingScheme>;
