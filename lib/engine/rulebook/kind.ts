import type { BasketRulebook, OverlayRulebook, Rulebook } from './schema';

// Apart from the schema, so that asking does not load its parser.

export const isBasket = (rulebook: Rulebook): rulebook is BasketRulebook =>
  rulebook.kind === 'basket' || rulebook.kind === 'committee-list';

const OVERLAYS: Record<OverlayRulebook['kind'], true> = {
  'volatility-target': true,
  'long-short': true,
  'fixed-exposure': true,
};

export const OVERLAY_KINDS = Object.keys(OVERLAYS);
