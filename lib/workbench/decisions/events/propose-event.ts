import type { Day } from '../../../engine/day';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { companyChoices, type Choice } from '../../../wording/choices';
import { formatDay } from '../../../wording/format';
import { authorize, type Actor, type Person } from '../../base/access';
import { change } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { previewOf, propose, type Prepared, type Preview, type Proposing } from '../../deciding/propose';
import { decisionsOf, openDisruption } from '../../record/indices/decisions';
import { componentsOf } from '../../record/indices/levels';
import { getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { loadCalendars, loadMarket } from '../../record/market/load-market';
import { prepareDisruption } from '../disruption/kind';
import { prepareExtraordinary, type ExtraordinaryRequest } from '../extraordinary/prepare-change';
import { prepareRecomposition, type Recomposition } from '../extraordinary/prepare-recomposition';
import { NEEDED_DISCRETION } from '../extraordinary/trying-changes';
import { longHaltsOf } from '../halt/halts-of';
import { prepareKeeping } from '../halt/kind';
import { prepareResumption } from '../resumption/kind';
import { prepareTermination } from '../termination/kind';

/** What a committee can decide for one index between reviews. */
export type EventRequest =
  | ExtraordinaryRequest
  | Recomposition
  | { event: 'keep'; id: string }
  | { event: 'disrupt' | 'resume' | 'last-prices' | 'end'; day: Day };
export type EventKind = EventRequest['event'];

async function possibleEvents(index: StoredIndex): Promise<EventKind[]> {
  const { rulebook, run, workingDay, liveDate } = index;
  const decisions = await decisionsOf(index, workingDay);
  if (run.status === 'ended') return [];
  if (workingDay < liveDate) return decisions.endsOn ? [] : ['end'];
  const isHalted = (await longHaltsOf(index)).length > 0;
  const allowed = (['remove', 'keep', 'succeed', 'admit', 'relist', 'recompose'] as const).filter((event) =>
    event === 'keep'
      ? isHalted
      : (event === 'remove' && isHalted) || rulebook.committee.discretion.includes(NEEDED_DISCRETION[event]),
  );
  const resuming: EventKind[] =
    rulebook.disruption.then === 'last-prices' ? ['last-prices', 'resume'] : ['resume', 'last-prices'];
  return [
    ...(openDisruption(decisions) ? resuming : []),
    ...allowed,
    ...(openDisruption(decisions) ? [] : ['disrupt' as const]),
    ...(decisions.endsOn ? [] : ['end' as const]),
  ];
}

async function prepare(actor: Actor, indexId: string, request: EventRequest): Promise<Prepared> {
  const index = await getIndex(indexId);
  authorize(actor, 'propose', index);
  const {
    rulebook: { calendar },
    workingDay,
  } = index;
  if (request.event === 'keep') return prepareKeeping(index, request.id);
  const { event, day } = request;
  if (event === 'end' && (await possibleEvents(index)).includes(event)) return prepareTermination(index, day);
  if (index.run.status === 'ended' || workingDay < index.liveDate)
    throw conflict('This can be decided only for an index that is live.');
  if (day < workingDay) throw invalid(`Choose a calculation day from ${formatDay(workingDay)} on.`);
  const days = (await loadCalendars()).get(calendar);
  if (!days.isOpen(day))
    throw invalid(
      `${calendar} is closed on ${formatDay(day)}. Choose a calculation day, such as ${formatDay(days.following(day))}.`,
    );
  if (request.event === 'recompose') return prepareRecomposition(index, request);
  if ('id' in request) return prepareExtraordinary(index, request);
  if (!(await possibleEvents(index)).includes(event))
    throw conflict('That does not fit what has been decided for this index so far.');

  if (event === 'disrupt') return prepareDisruption(index, day);

  return prepareResumption(index, day, event === 'last-prices');
}

interface Options {
  indexId: string;
  request: EventRequest;
}

export const previewEvent = async ({ actor, indexId, request }: Options & { actor: Actor }): Promise<Preview> =>
  previewOf(await prepare(actor, indexId, request));

/** Returns the proposal's id. */
export function proposeEvent({
  actor,
  indexId,
  request,
  fingerprint,
  meant,
  follows,
  reason,
}: Options & Omit<Proposing, 'note'> & { actor: Person; reason: string }): Promise<string> {
  return change(async () => {
    const prepared = await prepare(actor, indexId, request);
    if (!reason.trim()) throw invalid('Give the reason: every use of discretion needs one.');
    return propose(actor, prepared, { fingerprint, meant, follows, note: reason });
  });
}

export interface EventForm {
  rulebook: Rulebook;
  workingDay: Day;
  events: EventKind[];
  components: Choice[];
  others: Choice[];
  /** The components that have been halted for long. */
  halted: Choice[];
}

export async function viewEventForm({ actor, indexId }: { actor: Actor; indexId: string }): Promise<EventForm> {
  const index = await getIndex(indexId);
  authorize(actor, 'propose', index);
  // With those that are approved to join, since a change can be for a later day.
  const { approved, changes } = (await decisionsOf(index, index.lastDay)).engine;
  const coming = [
    ...approved.flatMap(({ targets }) => targets.map(({ id }) => id)),
    ...changes.flatMap((each) => (each.kind === 'remove' && each.day >= (index.lastDay ?? '') && each.successor) || []),
  ];
  const held = new Set((await componentsOf(indexId)).map(({ id }) => id));
  const all = companyChoices((await loadMarket()).market);
  const components = all.filter(({ id }) => held.has(id) || coming.includes(id));
  const others = all.filter(({ id }) => !held.has(id));
  const halts = await longHaltsOf(index);
  return {
    rulebook: index.rulebook,
    workingDay: index.workingDay,
    events: await possibleEvents(index),
    components,
    others,
    halted: all.filter(({ id }) => halts.some((halt) => halt.id === id)),
  };
}
