import type { BasketRulebook, Rulebook } from './schema';

// Apart from the schema, so that asking does not load its parser.

export const isBasket = (rulebook: Rulebook): rulebook is BasketRulebook =>
  rulebook.kind === 'basket' || rulebook.kind === 'committee-list';
