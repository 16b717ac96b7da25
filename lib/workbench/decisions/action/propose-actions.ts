import { earlier, later, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import type { ActionRow } from '../../../engine/market/rows';
import { ROW_RULES } from '../../../files/tables/row-rules';
import { wouldNotShow } from '../../../quality/price-checks';
import { ACTION_NAMES, termsIn } from '../../../wording/actions';
import { formatDay, plural } from '../../../wording/format';
import { authorize, type Actor, type Person } from '../../base/access';
import { latestDay } from '../../base/clock';
import { change } from '../../base/db';
import { conflict, invalid, isExpected, notFound } from '../../base/errors';
import { previewOf, propose, type Prepared, type Preview, type Proposing } from '../../deciding/propose';
import { findIndices } from '../../record/indices/stored-index';
import { containedIn, downloadsOf } from '../../record/market/downloads';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';
import { actionEffects } from './action-effects';
import { actionWarnings, checkExDate, farFromClose, importWarnings } from './action-warnings';
import { onRecord, type ActionContent } from './content';
import { awaitingApproval } from './imported-actions';
import { actionKind } from './kind';

const contentOf = (stored: StoredMarket, put: ActionRow[], cancel: ActionRow[] = []): ActionContent => ({
  put,
  cancel,
  onRecord: onRecord(stored, [...put, ...cancel]),
});

const titleOf = ({ market }: StoredMarket, { id, type, ex_date }: ActionRow): string =>
  `${ACTION_NAMES[type]}: ${market.listing(id).security.name}, ${formatDay(ex_date)}`;

/** The action on record with a key. */
export function recorded({ market, unapproved }: StoredMarket, key: string): ActionRow {
  const found = [...unapproved, ...(market.data.actions ?? [])].find((action) => actionKey(action) === key);
  if (!found) throw notFound('There is no such corporate action.');
  return found;
}

export interface ActionEntry {
  action: ActionRow;
  /** The key of the action that it amends. */
  amends?: string;
}

/** The day by which an entry's date is judged. */
const latestWorkingDay = async (market: Market): Promise<Day> =>
  (await findIndices()).map(({ workingDay }) => workingDay).reduce(later, market.lastPriceDay ?? (await latestDay()));

async function prepareEntry(actor: Actor, { action, amends }: ActionEntry): Promise<Prepared<ActionContent>> {
  authorize(actor, 'propose');
  const stored = await loadMarket();
  const { market } = stored;
  const unknown = [action.id, action.other_id].find((id) => id !== undefined && !market.find(id));
  if (unknown) throw invalid(`There is no security with the id ${unknown}. Add it first.`);
  const fault = ROW_RULES.actions?.(action);
  if (fault)
    throw invalid(`The ${fault.column.replace('other_id', 'other company')} ${fault.message.replaceAll('_', ' ')}.`);
  const replaces = amends === undefined ? undefined : recorded(stored, amends);
  if (action.ex_date !== replaces?.ex_date) checkExDate(market, action, await latestWorkingDay(market));
  const rekeyed = !replaces || actionKey(replaces) !== actionKey(action);
  const [twin] = onRecord(stored, [action]);
  if (rekeyed && twin !== 'nothing')
    throw conflict(`This is a duplicate: the same action is on record for that day (${twin}). Amend that one instead.`);

  const contained = await containedIn(
    market,
    action,
    await downloadsOf(new Set([action.id])),
    wouldNotShow(market, action),
  );
  if (contained) throw invalid(`${contained}.`);

  const { tables, warnings, typed, today } = await actionEffects(stored, action, replaces);
  const summary = `${termsIn(market, action)}, from ${formatDay(action.ex_date)}.${replaces ? ` It replaces: ${termsIn(market, replaces)}, from ${formatDay(replaces.ex_date)}.` : ''}`;
  return {
    kind: actionKind,
    title: replaces ? `Amendment | ${titleOf(stored, action)}` : titleOf(stored, action),
    day: earlier(action.ex_date, replaces?.ex_date ?? action.ex_date),
    content: { ...contentOf(stored, [action], replaces && rekeyed ? [replaces] : []), replaces: !!replaces },
    sheet: {
      summary,
      warnings: [
        ...(replaces && !rekeyed && twin === termsIn(market, action) && !stored.unapproved.includes(replaces)
          ? ['These are the terms on record, so this changes nothing.']
          : []),
        ...warnings,
        ...(typed.length > 0 ? [] : farFromClose(market, action)),
        ...actionWarnings(market, action, today, replaces),
      ],
      tables,
    },
    typed,
  };
}

export const previewAction = async ({ actor, ...entry }: ActionEntry & { actor: Actor }): Promise<Preview> =>
  previewOf(await prepareEntry(actor, entry));

/** Each of these returns the proposal's id. */
export const proposeAction = ({
  actor,
  fingerprint,
  note,
  meant,
  follows,
  file,
  ...entry
}: ActionEntry & Proposing & { actor: Person }): Promise<string> =>
  change(async () => propose(actor, await prepareEntry(actor, entry), { fingerprint, note, meant, follows, file }));

export function proposeCancellation({
  actor,
  key,
  reason,
  follows,
}: {
  actor: Person;
  key: string;
  reason: string;
  follows?: string;
}): Promise<string> {
  return change(async () => {
    authorize(actor, 'propose');
    const stored = await loadMarket();
    const action = recorded(stored, key);
    if (!reason.trim()) throw invalid('Give the reason for cancelling it.');
    const { tables, today = '' } = await actionEffects(stored, action).catch((error: unknown) => {
      // An action that stops the rules has no effect to show, and is just the kind to cancel.
      if (!isExpected(error)) throw error;
      return { tables: [], today: undefined };
    });
    const warnings =
      action.ex_date < today
        ? [
            'Its date has passed. Any published level that it touched becomes a correction, for the committee to decide.',
          ]
        : [];
    const sheet = {
      summary: `This is cancelled: ${termsIn(stored.market, action)}, from ${formatDay(action.ex_date)}.`,
      warnings,
      tables: tables.map((table, i) => ({ ...table, title: i === 0 ? 'The effect that is taken back' : table.title })),
    };
    return propose(
      actor,
      {
        kind: actionKind,
        title: `Cancellation | ${titleOf(stored, action)}`,
        day: action.ex_date,
        content: contentOf(stored, [], [action]),
        sheet,
      },
      { note: reason, follows },
    );
  });
}

/** Puts imported actions before a second person at once, with what looks wrong first: those with some keys, or all that wait. */
export function proposeImportedActions({ actor, keys }: { actor: Person; keys?: readonly string[] }): Promise<string> {
  return change(async () => {
    authorize(actor, 'propose');
    const stored = await loadMarket();
    const { market } = stored;
    const wanted = keys && new Set(keys);
    const actions = (await awaitingApproval(stored)).filter((action) => !wanted || wanted.has(actionKey(action)));
    if (wanted && actions.length < wanted.size)
      throw conflict('Some of these have been submitted or changed since you ticked them. Load the page again.');
    if (actions.length === 0) throw conflict('No imported action waits for approval.');
    const rows = actions
      .map((action) => ({
        company: market.listing(action.id).security.name,
        day: action.ex_date,
        type: ACTION_NAMES[action.type],
        terms: termsIn(market, action),
        warning: importWarnings(stored, action).join(' ') || undefined,
      }))
      .sort((a, b) => Number(!a.warning) - Number(!b.warning));
    const doubtful = rows.filter(({ warning }) => warning).length;
    const [first, last] = [earlier, later].map((pick) => actions.map(({ ex_date }) => ex_date).reduce(pick));
    const columns = [
      { key: 'company', header: 'Company' },
      { key: 'day', header: 'Ex-date', kind: 'day' as const },
      { key: 'type', header: 'Action' },
      { key: 'terms', header: 'Terms', kind: 'prose' as const },
      { key: 'warning', header: 'Warning', kind: 'prose' as const },
    ];
    const sheet = {
      summary: `${plural(actions.length, 'imported action')}, ${first === last ? `of ${formatDay(first)}` : `from ${formatDay(first)} to ${formatDay(last)}`}.`,
      warnings:
        doubtful > 0 ? [`${plural(doubtful, 'has a warning, and is', 'have a warning, and are')} listed first.`] : [],
      tables: [{ title: 'Actions', columns, rows }],
    };
    return propose(
      actor,
      {
        kind: actionKind,
        title: plural(actions.length, 'imported corporate action'),
        day: first,
        content: contentOf(stored, actions),
        sheet,
      },
      {},
    );
  });
}
