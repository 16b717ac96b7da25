import { daysBetween } from '../../../engine/day';
import type { ActionRow } from '../../../engine/market/rows';
import { ACTION_NAMES } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import { amendActionPath, awaitingActionsPath } from '../../../wording/paths';
import { undecidedFlag } from '../../deciding/dated-kind';
import { summaryAsVoted, type Kind } from '../../deciding/kind';
import { storeDecision } from '../../deciding/store-decision';
import { tasksOf } from '../../deciding/tasks';
import type { DayFlag } from '../../record/indices/day-flag';
import { DECIDED_ACTIONS, type DecidedAction } from '../../record/market/decided-rows';
import { lastBackTestedDay } from '../../record/market/live-market';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import { actionDrafts, stopReplacedNotices } from './announce-actions';
import { actionContent, onRecord, typedFrom, type ActionContent } from './content';
import { importedActionTasks } from './imported-actions';

const decidedRows = ({ put, cancel }: ActionContent): DecidedAction[] => [
  ...put,
  ...cancel.map((action) => ({ ...action, cancelled: true })),
];

/** An ex-date that was typed wrong, or has been put off, stays within this. */
const SAME_EVENT_DAYS = 20;

const isSameEvent = (one: ActionRow, other: ActionRow): boolean =>
  one.id === other.id &&
  one.type === other.type &&
  Math.abs(daysBetween(one.ex_date, other.ex_date)) <= SAME_EVENT_DAYS;

export const actionKind: Kind<ActionContent> = {
  name: 'action',
  content: actionContent,
  decidedBy: 'one-colleague',
  namesCompanies: true,

  async differences({ content: { put, cancel, onRecord: then } }) {
    const stored = await loadMarket();
    const actions = [...put, ...cancel];
    return onRecord(stored, actions).flatMap((now, i) => {
      const { id, type, ex_date } = actions[i];
      const what = `${ACTION_NAMES[type]} of ${formatDay(ex_date)}, on record`;
      return now === then[i] ? [] : { subject: stored.market.listing(id).security.name, what, was: then[i], now };
    });
  },

  flags(pending, { index, stored: { market, unapproved, decidedActions }, previousDay, day, held }) {
    const isDue = ({ id, ex_date }: ActionRow): boolean => held.has(id) && previousDay < ex_date && ex_date <= day;
    // One that was missed holds every later day. Where terms are approved already, those stand and the import is only a task.
    const isMissed = (action: ActionRow): boolean =>
      held.has(action.id) &&
      action.ex_date <= previousDay &&
      action.ex_date > lastBackTestedDay(market, index) &&
      !decidedActions.some((decided) => actionKey(decided) === actionKey(action));
    const imported = unapproved
      .filter((action) => isDue(action) || isMissed(action))
      .map(({ id, type, ex_date }): DayFlag => ({
        key: `unapproved ${id} ${type} ${ex_date}`,
        message: `The ${ACTION_NAMES[type].toLowerCase()} of ${market.listing(id).security.name} is due, and is not approved.`,
        path: awaitingActionsPath(ex_date),
        security: { id, name: market.listing(id).security.name },
        blocking: true,
        remedy: 'A corporate action is due. It must be approved or cancelled first.',
      }));
    const undecided = pending.filter(
      ({ status, content }) => status === 'submitted' && content && decidedRows(content).some(isDue),
    );
    return [...imported, ...undecided.map(undecidedFlag)];
  },

  announces: ({ content }) => actionDrafts(decidedRows(content)),
  async onApproved({ proposal, content }) {
    const decided = decidedRows(content);
    await stopReplacedNotices(proposal, decided);
    await storeDecision(
      proposal,
      DECIDED_ACTIONS,
      decided.map((values) => ({ key: actionKey(values), values })),
    );
  },

  isSameMatter: (one, other) =>
    decidedRows(one).some((row) => decidedRows(other).some((each) => isSameEvent(row, each))),
  async form({ proposal, content: { put, cancel, replaces } }) {
    if (put.length === 0) return { path: amendActionPath(actionKey(cancel[0])) };
    // Only a typed one says whether it replaces another. Imported ones are ticked again in their list, once no vote holds them.
    if (replaces === undefined)
      return proposal.status === 'submitted' ? undefined : { path: awaitingActionsPath(put[0].ex_date) };
    return {
      path: replaces ? amendActionPath(actionKey(cancel.at(0) ?? put[0])) : '/actions/new',
      values: typedFrom(put[0]),
    };
  },
  revocation: {
    instead: 'An approved action is on record at once. To take it back, amend or cancel it under Corporate actions.',
  },
  task: { vote: 'Approve' },
  agenda: async (home) => ({ tasks: [...(await tasksOf(actionKind, home)), ...(await importedActionTasks(home))] }),
  registers: {
    disregarded: async (matter) =>
      matter.content.cancel.length > 0 || matter.content.replaces ? summaryAsVoted(matter) : undefined,
  },
};
