/** Price, net total and gross total return. */
export const VARIANTS = ['PR', 'NTR', 'GTR'] as const;
export type Variant = (typeof VARIANTS)[number];
