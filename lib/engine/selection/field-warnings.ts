import type { Day } from '../day';
import type { Market } from '../market/market';
import { fieldsIn } from '../rulebook/measures-used';
import type { Rulebook } from '../rulebook/schema';
import { unavailability } from './availability';
import { fieldText, isFigure } from './measures';

/** A misspelt or missing field lets everyone through an exclusion, and a text among numbers keeps a company out. As sentences. */
export function fieldWarnings(rulebook: Rulebook, market: Market, day: Day): string[] {
  const { numbers, texts } = fieldsIn(rulebook);
  const bySector =
    rulebook.kind === 'basket' &&
    [rulebook.selection.pick?.maxPer, ...(rulebook.weighting.limits ?? [])].some((each) => each?.per === 'sector');
  return [...new Set([...numbers, ...texts, ...(bySector ? ['sector'] : [])])].flatMap((field) => {
    const values = market.listings.flatMap((listing) => {
      const text = unavailability(day, listing) ? undefined : fieldText({ market, day }, field, listing);
      return text === undefined ? [] : { id: listing.id, text };
    });
    if (values.length === 0)
      return `No company has a value for “${field}” on the selection day. Check its spelling, and the dates of its rows.`;
    const [first, ...others] = numbers.includes(field) ? values.filter(({ text }) => !isFigure(text)) : [];
    return first
      ? `“${field}” is read as a number, but is “${first.text}” for ${first.id}${others.length > 0 ? ` and text for ${others.length} more` : ''}. That counts as no value.`
      : [];
  });
}
