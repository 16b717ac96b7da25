import type { Day } from '../../../engine/day';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { builtInIds, exampleIds, loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { authorize, type Actor } from '../../base/access';
import { findIndices } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';

export interface RulebookChoices {
  groups: { name: string; rulebooks: Rulebook[] }[];
  /** Those in the workspace too: any can be copied. */
  shipped: Rulebook[];
  hasData: boolean;
  lastDataDay?: Day;
}

/** The shipped rulebooks that are not in the workspace yet. */
export async function viewRulebookChoices({ actor }: { actor: Actor }): Promise<RulebookChoices> {
  authorize(actor, 'add an index');
  const held = new Set((await findIndices()).map(({ id }) => id));
  const { market, version } = await loadMarket();
  const group = (name: string, ids: string[]) => ({
    name,
    rulebooks: ids.filter((id) => !held.has(id)).map((id) => loadShippedRulebook(id).rulebook),
  });
  const groups = [
    group('Our reading of Solactive guidelines (not official)', builtInIds()),
    group('Examples', exampleIds()),
  ];
  return {
    groups: groups.filter(({ rulebooks }) => rulebooks.length > 0),
    shipped: [...builtInIds(), ...exampleIds()].map((id) => loadShippedRulebook(id).rulebook),
    hasData: version > 0,
    lastDataDay: market.lastPriceDay,
  };
}
