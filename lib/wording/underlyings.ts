import { underlyingIndices, type RulebookFamily } from '../engine/rulebook/family';

/** Where an overlay has another currency or calendar than an index beneath it. Neither can change once it is live. */
export const underlyingMismatches = ({ rulebook, dependencies }: RulebookFamily): string[] =>
  dependencies
    .filter(({ id }) => underlyingIndices(rulebook).some(({ index }) => index === id))
    .flatMap(({ name, currency, calendar }) => [
      ...(currency === rulebook.currency
        ? []
        : [
            `The ${name} is in ${currency}, and this index in ${rulebook.currency}. ${rulebook.kind === 'fixed-exposure' ? 'So it moves with the exchange rate too.' : 'Its levels are not converted.'}`,
          ]),
      ...(calendar === rulebook.calendar
        ? []
        : [
            `The ${name} follows the calendar ${calendar}, and this index ${rulebook.calendar}. Some days will have a level of only one of them.`,
          ]),
    ]);
