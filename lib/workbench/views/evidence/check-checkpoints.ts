import { restoreState, type IndexState } from '../../../engine/calculator';
import { cached } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { isDec } from '../../../engine/decimal';
import { store } from '../../../engine/stored';
import { db, fromJson } from '../../base/db';
import { canonical } from '../../base/hash';
import { positionsAt } from '../../record/indices/calculated';
import { storedStates } from '../../record/indices/stored-days';
import { discrepancy } from './evidence';
import type { Witness } from './recompute';

interface Checkpoint {
  id: number;
  day: Day;
  /** As JSON text, which is parsed only when its turn comes. */
  states: string;
  components: string;
}

const READ_AHEAD = 200;

const checkpointsAfter = (indexId: string, after: number, count: number): Promise<Checkpoint[]> =>
  db().$queryRaw`
    SELECT id, day::text, states::text, components::text FROM "Checkpoint"
    WHERE "indexId" = ${indexId} AND id > ${after} ORDER BY id LIMIT ${count}`;

/** Whether JSON holds a value, with each decimal as its text. A field that only the JSON has is a difference. */
function holds(json: unknown, value: unknown): boolean {
  if (typeof value !== 'object' || !value) return json === value;
  if (isDec(value)) return json === value.toJSON();
  if (typeof json !== 'object' || !json) return false;
  for (const key in json) if (!(key in value)) return false;
  for (const key in value) if (!holds(Reflect.get(json, key), Reflect.get(value, key))) return false;
  return true;
}

/** An earlier release may have stored a state in another shape, so one that differs is read as the engine reads it. */
const holdsState = (json: unknown, state: IndexState): boolean =>
  holds(json, state) ||
  (!!json && canonical(store(restoreState(json))) === canonical(store(restoreState(store(state)))));

/** Holds each run against the checkpoint that was stored with it. */
export function checkpointChecker(indices: number): NonNullable<Witness['onRun']> {
  const ahead = new Map<string, { last: number; waiting: Checkpoint[] }>();
  return async ({ indexId, to }, calculated) => {
    const own = cached(ahead, indexId, () => ({ last: 0, waiting: [] }));
    if (own.waiting.length === 0)
      own.waiting = await checkpointsAfter(indexId, own.last, Math.ceil(READ_AHEAD / indices));
    const checkpoint = own.waiting.shift();
    const stored = fromJson(storedStates, JSON.parse(checkpoint?.states ?? '{}'));
    const components: unknown = JSON.parse(checkpoint?.components ?? '[]');
    const [first] = calculated.states.values();
    const positions = positionsAt(calculated.calculator, first);
    const isRight =
      checkpoint?.day === to &&
      Object.keys(stored).length === calculated.states.size &&
      [...calculated.states].every(([variant, state]) => holdsState(stored[variant], state)) &&
      Array.isArray(components) &&
      components.length === positions.length &&
      positions.every((position, i) =>
        (['id', 'shares', 'price', 'weight'] as const).every((name) =>
          holds(Object(components[i])[name], position[name]),
        ),
      );
    if (!isRight)
      throw discrepancy(`The composition of ${indexId} at the close of ${to} is not what its level was made from.`);
    own.last = checkpoint.id;
  };
}
