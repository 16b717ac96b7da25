import { compareText } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import type { Described } from '../../../themes/universe';
import { authorize, type Actor } from '../../base/access';
import { notFound } from '../../base/errors';
import { documentsOf, type ListedDocument } from '../../decisions/relevance/documents';
import { loadMarket } from '../../record/market/load-market';
import { universeOf } from '../../record/themes/stored-universe';

export interface DescribedView {
  company: Described;
  /** Newest first. */
  descriptions: { date?: Day; description: string }[];
  documents: ListedDocument[];
}

/** What is said of a company, whether or not it is a security. */
export async function viewDescribed({ actor, id }: { actor: Actor; id: string }): Promise<DescribedView> {
  authorize(actor, 'see market data');
  const stored = await loadMarket();
  const company = universeOf(stored).byId.get(id);
  if (!company) throw notFound('There is no such company.');
  const descriptions = (stored.tables.descriptions ?? []).filter((row) => row.id === id);
  return {
    company,
    descriptions: descriptions.sort((a, b) => compareText(b.date ?? '', a.date ?? '')),
    documents: await documentsOf(id),
  };
}
