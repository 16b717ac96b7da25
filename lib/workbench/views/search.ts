import { bestMatches, companyChoices, type Choice } from '../../wording/choices';
import { PROPOSAL_STATUS } from '../../wording/labels';
import { announcementPath, indexPath, proposalPath, publicAnnouncementPath, securityPath } from '../../wording/paths';
import { authorize, may, type Actor } from '../base/access';
import { cachedView, permissionsOf } from '../base/cache';
import { db } from '../base/db';
import { findIndices, type StoredIndex } from '../record/indices/stored-index';
import { loadMarket } from '../record/market/load-market';
import { isAnnounced } from '../record/proposals/status';

export interface Found extends Choice {
  path: string;
}

export interface FoundGroup {
  title: string;
  items: Found[];
}

const MOST = 6;

async function proposalsFor(
  actor: Actor,
  indices: readonly StoredIndex[],
): Promise<Record<'decisions' | 'announcements', Found[]>> {
  const rows = await db().proposal.findMany({
    select: { id: true, title: true, status: true, indexId: true, announcement: { select: { slug: true } } },
    orderBy: { createdAt: 'desc' },
  });
  const found: Record<'decisions' | 'announcements', Found[]> = { decisions: [], announcements: [] };
  const byId = new Map(indices.map((index) => [index.id, index]));
  for (const { id, title: name, status, indexId, announcement } of rows) {
    const inside = may(actor, 'see what is not yet public', byId.get(indexId ?? ''));
    const item = { id, name, note: PROPOSAL_STATUS[status].label };
    if (announcement && (inside || isAnnounced(status)))
      found.announcements.push({
        ...item,
        path: (inside ? announcementPath : publicAnnouncementPath)(announcement.slug),
      });
    else if (!announcement && inside) found.decisions.push({ ...item, path: proposalPath(id) });
  }
  return found;
}

/** The indices, companies, decisions and announcements that have some words in their names, of those that this person may open. */
export async function search({ actor, query }: { actor: Actor; query: string }): Promise<FoundGroup[]> {
  authorize(actor, 'see indices');
  if (!query.trim()) return [];
  const { indices, decisions, announcements } = await cachedView('findables', [permissionsOf(actor)], async () => {
    const all = await findIndices();
    const codesOf = ({ id, identifiers }: StoredIndex): string =>
      [id, ...identifiers.flatMap(({ isin, ticker }) => [isin, ticker])].filter(Boolean).join(' ');
    return {
      ...(await proposalsFor(actor, all)),
      indices: all.map((index) => ({
        id: index.id,
        name: index.rulebook.name,
        note: index.rulebook.currency,
        codes: codesOf(index),
        path: indexPath(index.id),
      })),
    };
  });
  const best = <Item extends Choice>(all: readonly Item[]): Item[] => bestMatches(all, query).slice(0, MOST);
  const companies = may(actor, 'see market data') ? best(companyChoices((await loadMarket()).market)) : [];
  return [
    { title: 'Indices', items: best(indices) },
    { title: 'Companies', items: companies.map((company) => ({ ...company, path: securityPath(company.id) })) },
    { title: 'Decisions', items: best(decisions) },
    { title: 'Announcements', items: best(announcements) },
  ].filter(({ items }) => items.length > 0);
}
