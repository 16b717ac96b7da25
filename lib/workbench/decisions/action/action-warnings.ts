import { addDays, addMonths, daysBetween, isWeekend, weekdayOf, type Day } from '../../../engine/day';
import { dec, fraction, fractionValue, type Dec } from '../../../engine/decimal';
import { termsOf } from '../../../engine/market/action-terms';
import { isMinorUnit } from '../../../engine/market/exchange-rates';
import { isExit, isPriceAction, type Listing } from '../../../engine/market/listing';
import type { Market } from '../../../engine/market/market';
import type { ActionRow, PriceAction } from '../../../engine/market/rows';
import { ACTION_NAMES, formatMoney, termsIn } from '../../../wording/actions';
import { capitalised, formatDay, formatNumber, formatPercent, sentence } from '../../../wording/format';
import { invalid, isExpected } from '../../base/errors';
import type { StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';

const DUPLICATE_WITHIN_DAYS = 14;
const NOTICE_DAYS = 2;
/** Shares of the price beyond which a dividend is more likely a slip than a fact. */
const PLAUSIBLE = {
  cash_dividend: { least: '0.0005', most: '0.15' },
  special_dividend: { least: '0.0005', most: '0.6' },
};

function duplicates(market: Market, listing: Listing, action: ActionRow, replaces?: ActionRow): string[] {
  const isDividend = ({ type }: ActionRow): boolean => type in PLAUSIBLE;
  return [...listing.actions.rows, ...listing.turns.rows, ...listing.bids.rows]
    .filter((other) => actionKey(other) !== actionKey(replaces ?? action))
    .filter((other) =>
      other === listing.exit && isExit(action) && (other.type === 'insolvency') === (action.type === 'insolvency')
        ? true
        : Math.abs(daysBetween(other.ex_date, action.ex_date)) <= DUPLICATE_WITHIN_DAYS &&
          (other.type === action.type || (isDividend(other) && other.amount === action.amount)),
    )
    .map(
      (other) =>
        `This may be a duplicate: a ${ACTION_NAMES[other.type].toLowerCase()} is on record for ${formatDay(other.ex_date)} (${termsIn(market, other)}).`,
    );
}

function outOfScale(market: Market, listing: Listing, action: PriceAction, price: Dec): string[] {
  if (action.type !== 'cash_dividend' && action.type !== 'special_dividend') return [];
  const currency = listing.priceCurrency(addDays(action.ex_date, -1));
  const part = termsOf(market, action).cash.div(price);
  const { least, most } = PLAUSIBLE[action.type];
  if (part.gte(least) && part.lte(most)) return [];
  const hint = isMinorUnit(currency)
    ? `It is quoted in hundredths (${currency}): check pence against pounds.`
    : 'Check the amount and its currency.';
  return [
    `The dividend is ${formatPercent(part.toSignificantDigits(3))} of the price of ${formatMoney(currency, price)}, which is out of scale. ${hint}`,
  ];
}

function inverted(listing: Listing, action: PriceAction, price: Dec): string[] {
  if (!action.ratio) return [];
  const ratio = fractionValue(fraction(action.ratio));
  const after =
    listing.lastCloseDay(action.ex_date) === action.ex_date
      ? listing.closeBefore(addDays(action.ex_date, 1))
      : undefined;
  const currency = listing.priceCurrency(addDays(action.ex_date, -1));
  const whole = isMinorUnit(currency) ? price.div(100) : price;
  // Companies split a high price and merge a low one, and rarely hand out more new shares than there are old ones.
  const suspect =
    action.type !== 'split'
      ? (action.type === 'rights_issue' || action.type === 'stock_distribution') && ratio.gt(2)
      : after
        ? ratio.gt(1) === after.gt(price)
        : ratio.gt(1)
          ? whole.div(ratio).lt(dec(2))
          : whole.gt(dec(20));
  return suspect
    ? [
        `The ratio may be inverted, given the price of ${formatMoney(currency, price)}. New shares come first, then the shares held.`,
      ]
    : [];
}

/** No company gives notice further ahead. */
const MONTHS_AHEAD = 12;

/** Refuses a typed ex-date that can only be a slip. */
export function checkExDate(market: Market, { id, ex_date }: ActionRow, today: Day): void {
  const { firstCloseDay, security } = market.listing(id);
  const [day, calendar] = [formatDay(ex_date), market.calendars.get(security.exchange)];
  if (ex_date > addMonths(today, MONTHS_AHEAD))
    throw invalid(`${day} is more than a year after ${formatDay(today)}. Check the year of the ex-date.`);
  if (firstCloseDay && ex_date <= firstCloseDay)
    throw invalid(
      `${security.name} has no close before ${day}: its first is of ${formatDay(firstCloseDay)}. Check the year of the ex-date.`,
    );
  if (isWeekend(ex_date) && !calendar.isOpen(ex_date))
    throw invalid(
      `${day} is a ${capitalised(weekdayOf(ex_date))}. The ex-date is the first day of trading without the right, such as ${formatDay(calendar.following(ex_date))}.`,
    );
}

/** What looks wrong with an action. `today` is the working day, from which notice is counted. */
export function actionWarnings(
  market: Market,
  action: ActionRow,
  today: Day | undefined,
  replaces?: ActionRow,
): string[] {
  const listing = market.listing(action.id);
  const price = listing.closeBefore(action.ex_date);
  const warnings = duplicates(market, listing, action, replaces);
  try {
    if (price && isPriceAction(action))
      warnings.push(...outOfScale(market, listing, action, price), ...inverted(listing, action, price));
  } catch (error) {
    if (!isExpected(error)) throw error;
    warnings.push(error.message);
  }
  const before = addDays(action.ex_date, -1);
  if (listing.isGoneBy(before) && !isExit(action))
    warnings.push('The company has left the market by then, so this has no effect.');
  if (action.type === 'insolvency_end' && listing.exitBy(before)?.type !== 'insolvency')
    warnings.push('No insolvency is on record before that day, so this has no effect.');
  const traded = action.type === 'spin_off' ? market.find(action.other_id ?? '') : undefined;
  const close = traded?.closeBefore(action.ex_date);
  if (traded && close)
    warnings.push(
      `${traded.security.name} trades already, at ${formatMoney(traded.priceCurrency(before), close)}. Check that it is the right company. Shares of a listed one are a distribution in kind.`,
    );
  if (/^0\.\d/.test(action.tax ?? '')) warnings.push(`The tax is in percent, so this is ${action.tax}%.`);
  if (action.type === 'spin_off' && action.price === undefined && !close)
    warnings.push(
      'With no expected price, the new company counts as 0 until it trades, and a rebalance before then stops.',
    );
  if (!isPriceAction(action) && action.price && (action.ratio ?? action.amount))
    warnings.push('Its price counts as the whole offer: neither shares nor an amount are added to it.');
  if (!market.calendars.get(listing.security.exchange).isOpen(action.ex_date))
    warnings.push(`${listing.security.exchange} is closed on its ex-date. Check the date.`);
  if (today && action.ex_date < addMonths(today, -6))
    warnings.push('Its ex-date is more than half a year ago. Check the year.');
  if (today && action.ex_date < today)
    warnings.push(
      'Its date has passed. Any published level that it touches becomes a correction, for the committee to decide.',
    );
  else if (today && action.ex_date < market.calendars.get(listing.security.exchange).shift(today, NOTICE_DAYS))
    warnings.push("This gives less than two trading days' notice.");
  return warnings;
}

/** For an offer whose effect on a level nobody sees: none is shown, or the rules go by the market. */
export function farFromClose(market: Market, action: ActionRow): string[] {
  const close = market.listing(action.id).closeBefore(action.ex_date);
  const stated = !isPriceAction(action) && !action.ratio && !action.currency && (action.price ?? action.amount);
  const isFarOff = close && stated && (close.gt(dec(stated).times(2)) || close.lt(dec(stated).div(2)));
  return isFarOff ? [`Its price is far from the last close, ${formatNumber(close)}. Check its unit.`] : [];
}

/** The same for an imported one, whose voters see no preview of its own. */
export function importWarnings({ market, decidedActions }: StoredMarket, action: ActionRow): string[] {
  const decided = decidedActions.find((each) => actionKey(each) === actionKey(action));
  return [
    ...(decided
      ? [
          decided.cancelled
            ? 'It was cancelled before.'
            : `It would replace the approved terms: ${sentence(termsIn(market, decided))}`,
        ]
      : []),
    ...farFromClose(market, action),
    ...actionWarnings(market, action, undefined),
  ];
}
