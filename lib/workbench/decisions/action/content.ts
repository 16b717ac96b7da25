import * as z from 'zod';
import type { ActionRow } from '../../../engine/market/rows';
import { termsIn } from '../../../wording/actions';
import type { StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';
import { storedRow } from '../../record/market/stored-rows';
import { texts } from '../../record/shapes';

/** One content serves entering, amending and cancelling an action, and approving imported ones. */
export const actionContent = z.object({
  put: z.array(storedRow('actions')),
  cancel: z.array(storedRow('actions')),
  /** It puts other terms in place of those on record. */
  replaces: z.boolean().optional(),
  /** What was on record for each of them, in words. */
  onRecord: texts,
});
export type ActionContent = z.output<typeof actionContent>;

/** The terms on record for each action, in words. Imported terms that wait for approval count, as they are the newest. */
export function onRecord({ market, unapproved }: StoredMarket, actions: readonly ActionRow[]): string[] {
  const known = new Map([...(market.data.actions ?? []), ...unapproved].map((action) => [actionKey(action), action]));
  return actions.map((action) => {
    const found = known.get(actionKey(action));
    return found ? termsIn(market, found) : 'nothing';
  });
}

/** The form's values for an action that is on record. */
export function typedFrom({
  id,
  type,
  ex_date,
  amount,
  price,
  currency,
  ratio,
  other_id,
  tax,
}: ActionRow): Record<string, string | undefined> {
  const [given, held = '1'] = ratio?.split(':') ?? [];
  return { id, type, day: ex_date, amount, price, currency, given, held: given && held, other: other_id, tax };
}
