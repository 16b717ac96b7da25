import { compareText, lastAtMost, sameItems } from '../collections';
import { addDays, dayFromNumber, dayNumber, type Day } from '../day';
import type { Dec } from '../decimal';
import { EDITION } from '../edition';
import type { PriceColumn } from './price-columns';
import {
  ACTION_TYPES,
  EXIT_TYPES,
  PRICE_ACTION_TYPES,
  type ActionRow,
  type CurrencyChangeRow,
  type Exit,
  type PriceAction,
  type ReportRow,
  type SecurityRow,
  type SharesRow,
} from './rows';
import { valueAt } from './scaled-column';
import { Timeline } from './timeline';
import type { Timelines } from './timelines';

const NO_VALUES = { units: [], scale: 0 };
const NO_PRICES: PriceColumn = {
  days: new Int32Array(),
  rows: new Int32Array(),
  closes: NO_VALUES,
  volumes: NO_VALUES,
};

const NO_SHARES = new Timeline<SharesRow>([], (row) => row.date);

export const isExit = (action: ActionRow): action is Exit => (EXIT_TYPES as readonly string[]).includes(action.type);

export const isPriceAction = (action: ActionRow): action is PriceAction =>
  (PRICE_ACTION_TYPES as readonly string[]).includes(action.type);

export const inApplyingOrder = (a: ActionRow, b: ActionRow): number =>
  compareText(a.ex_date, b.ex_date) ||
  ACTION_TYPES.indexOf(a.type) - ACTION_TYPES.indexOf(b.type) ||
  compareText(a.other_id ?? '', b.other_id ?? '');

const CHANGES_COUNT: Record<PriceAction['type'], boolean> = {
  cash_dividend: false,
  special_dividend: false,
  distribution_in_kind: false,
  spin_off: false,
  rights_issue: true,
  repurchase: true,
  stock_distribution: true,
  split: true,
};

/** A search that begins where the day would be with five closes a week since the one at `known`, as it nearly always is. */
function positionOf(days: Int32Array, day: number, known: number): number {
  const last = days.length - 1;
  if (last < 0) return -1;
  let at = Math.max(0, Math.min(last, known + ((((day - days[known]) * 5) / 7) | 0)));
  for (let steps = 0; steps < 12 && at >= 0; steps++) {
    if (days[at] > day) at--;
    else if (at < last && days[at + 1] <= day) at++;
    else return at;
  }
  return lastAtMost(days, day);
}

/** In order, those that count: nothing follows the day of an exit that is final. In the first edition an insolvency was. */
function counted(actions: readonly ActionRow[], edition: number): ActionRow[] {
  const sorted = actions.toSorted(inApplyingOrder);
  const final = sorted.find((action) => isExit(action) && (action.type !== 'insolvency' || edition < 2));
  return final
    ? sorted.filter(
        (action) =>
          action === final ||
          action.ex_date < final.ex_date ||
          (action.ex_date === final.ex_date && isPriceAction(action)),
      )
    : sorted;
}

/** Each exit, and each end of an insolvency, that changes how a company stands. */
function turnsIn(actions: readonly ActionRow[]): ActionRow[] {
  const turns: ActionRow[] = [];
  for (const action of actions) {
    const isInsolvent = turns.at(-1)?.type === 'insolvency';
    if (
      action.type === 'insolvency_end' ? isInsolvent : isExit(action) && !(isInsolvent && action.type === 'insolvency')
    )
      turns.push(action);
  }
  return turns;
}

function arrange(
  given: readonly ActionRow[],
  edition: number,
): Pick<Listing, 'actions' | 'countChanges' | 'turns' | 'bids'> {
  const all = counted(given, edition);
  const live = all.filter(isPriceAction);
  const byExDate = <Row extends ActionRow>(rows: Row[]): Timeline<Row> =>
    new Timeline(rows, (action) => action.ex_date);
  return {
    actions: byExDate(live),
    countChanges: byExDate(live.filter(({ type }) => CHANGES_COUNT[type])),
    turns: byExDate(turnsIn(all)),
    bids: byExDate(all.filter(({ type }) => type === 'takeover_bid')),
  };
}

interface ListingRows {
  prices?: PriceColumn;
  actions?: readonly ActionRow[];
  /** Those of every security. */
  shares?: Timelines<SharesRow>;
  reports?: readonly ReportRow[];
  currencyChanges?: readonly CurrencyChangeRow[];
}

/** A security with everything that the market knows of it. */
export class Listing {
  readonly id: string;
  readonly prices: PriceColumn;
  /** Without those dated after a final exit. */
  readonly actions: Timeline<PriceAction>;
  /** Those among them that change the number of shares. */
  readonly countChanges: Timeline<PriceAction>;
  /** Its exits and the ends of its insolvencies. */
  readonly turns: Timeline<ActionRow>;
  readonly bids: Timeline<ActionRow>;
  /** The last one, unless that was an insolvency which has ended. */
  readonly exit: Exit | undefined;

  readonly reports: readonly ReportRow[];
  /** Without those dated after an exit that ends its trading. */
  readonly currencyChanges: Timeline<CurrencyChangeRow>;
  private readonly firstCurrency: string;
  /** Where the last look-up ended. Runs go forward, so the next one is usually a step away. */
  private cursor = 0;

  /** `like` is the security in another market of the same edition. Where it has the same actions, their order is shared. */
  constructor(
    readonly security: SecurityRow,
    private readonly rows: ListingRows,
    edition = EDITION,
    like?: Listing,
  ) {
    const arranged = like && sameItems(like.rows.actions, rows.actions) ? like : arrange(rows.actions ?? [], edition);
    ({ actions: this.actions, countChanges: this.countChanges, turns: this.turns, bids: this.bids } = arranged);
    const exit = this.exitBy('9999-12-31');
    this.id = security.id;
    this.prices = rows.prices ?? NO_PRICES;
    this.exit = exit;
    this.reports = rows.reports ?? [];
    const changes = new Timeline(rows.currencyChanges ?? [], (row) => row.date).rows;
    this.firstCurrency = changes.at(0)?.old_currency ?? security.currency;
    this.currencyChanges = new Timeline(
      changes.filter(({ date }) => !exit || exit.type === 'insolvency' || date <= exit.ex_date),
      (row) => row.date,
    );
  }

  get shares(): Timeline<SharesRow> {
    return this.rows.shares?.get(this.id) ?? NO_SHARES;
  }

  /** None where it has been quoted in more than one. */
  get onlyCurrency(): string | undefined {
    return this.currencyChanges.rows.length === 0 ? this.firstCurrency : undefined;
  }

  /** The currency that it is quoted in on a day. */
  quoteCurrency(day: Day): string {
    return this.currencyChanges.at(day)?.new_currency ?? this.firstCurrency;
  }

  /** The currency of its price on a day. Ruling: a close that is carried over a change stays in its own. */
  priceCurrency(day: Day): string {
    return this.onlyCurrency ?? this.quoteCurrency(this.lastCloseDay(day) ?? day);
  }

  /** The position of the last close on or before a day number, or −1. */
  closeIndex(day: number): number {
    const index = positionOf(this.prices.days, day, this.cursor);
    this.cursor = Math.max(index, 0);
    return index;
  }

  get firstCloseDay(): Day | undefined {
    return this.prices.days.length > 0 ? dayFromNumber(this.prices.days[0]) : undefined;
  }

  lastCloseDay(day: Day): Day | undefined {
    const index = this.closeIndex(dayNumber(day));
    return index < 0 ? undefined : dayFromNumber(this.prices.days[index]);
  }

  /** The last close as traded, before the day. */
  closeBefore(day: Day): Dec | undefined {
    const index = this.closeIndex(dayNumber(addDays(day, -1)));
    return index < 0 ? undefined : valueAt(this.prices.closes, index);
  }

  /** How many closes in a row, up to the day's, are the same. */
  repeatsOfClose(day: Day): number {
    const last = this.closeIndex(dayNumber(day));
    const { units } = this.prices.closes;
    let first = last;
    while (first > 0 && units[first - 1] === units[last]) first--;
    return last - first + 1;
  }

  /** The exit that holds on a day. */
  exitBy(day: Day): Exit | undefined {
    const turn = this.turns.rows.length > 0 ? this.turns.at(day) : undefined;
    return turn && isExit(turn) ? turn : undefined;
  }

  /** Whether it has left the market by a day. An insolvent company has not. */
  isGoneBy(day: Day): boolean {
    return (this.exitBy(day)?.type ?? 'insolvency') !== 'insolvency';
  }
}
