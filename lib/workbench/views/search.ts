import { bestMatches, companyChoices, type Choice } from '../../wording/choices';
import { PROPOSAL_STATUS } from '../../wording/labels';
import {
  announcementPath,
  indexPath,
  proposalPath,
  publicAnnouncementPath,
  securityPath,
  themePath,
} from '../../wording/paths';
import { authorize, may, type Actor } from '../base/access';
import { cachedView, permissionsOf } from '../base/cache';
import { db } from '../base/db';
import { STANDING_DOCUMENTS } from '../decisions/relevance/documents';
import { findIndices, type StoredIndex } from '../record/indices/stored-index';
import { themeVersions } from '../record/market/decided-themes';
import { loadMarket } from '../record/market/load-market';
import { isAnnounced } from '../record/proposals/status';
import { themeIds } from '../record/themes/stored-themes';
import { universeOf, type Universe } from '../record/themes/stored-universe';
import { choicesIn, describedWith, patternsOf, wordsIn } from './themes/find-companies';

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

const MARGIN = 30;

/** Companies by what their descriptions and documents say. */
async function textsFor(universe: Universe, query: string): Promise<FoundGroup[]> {
  const [pattern] = patternsOf(query);
  if (query.trim().length < 3 || !pattern) return [];
  const around = (text = ''): string => {
    const at = Math.max(0, text.search(pattern) - MARGIN);
    return `…${text.slice(at, at + 3 * MARGIN).toWellFormed()}…`;
  };
  const documents = await db().document.findMany({
    where: {
      ...STANDING_DOCUMENTS,
      AND: wordsIn(query).map((word) => ({
        OR: [{ title: { contains: word, mode: 'insensitive' } }, { text: { contains: word, mode: 'insensitive' } }],
      })),
    },
    select: { id: true, title: true, securityId: true },
    orderBy: { day: 'desc' },
    take: MOST,
  });
  return [
    {
      title: 'In descriptions',
      items: describedWith(universe, query, MOST).map(({ id, name, description }) => ({
        id,
        name,
        note: around(description),
        path: securityPath(id),
      })),
    },
    {
      title: 'In documents',
      items: documents.map(({ id, title, securityId }) => ({
        id: String(id),
        name: title,
        note: universe.byId.get(securityId)?.name,
        path: `${securityPath(securityId)}#documents`,
      })),
    },
  ];
}

/** What has some words in its name, and companies that have them in their texts, of all that this person may open. */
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
  const stored = may(actor, 'see market data') ? await loadMarket() : undefined;
  const unpriced = stored
    ? best(choicesIn(universeOf(stored))).flatMap(({ company, ...choice }) => (company.isSecurity ? [] : choice))
    : [];
  const companies = stored ? [...best(companyChoices(stored.market)), ...unpriced].slice(0, MOST) : [];
  const themes =
    stored && may(actor, 'see what is not yet public')
      ? themeIds(stored).map((id) => ({
          id,
          name: themeVersions(stored.rows, id).at(-1)?.name ?? id,
          codes: id,
          path: themePath(id),
        }))
      : [];
  return [
    { title: 'Indices', items: best(indices) },
    { title: 'Companies', items: companies.map((company) => ({ ...company, path: securityPath(company.id) })) },
    { title: 'Themes', items: best(themes) },
    { title: 'Decisions', items: best(decisions) },
    { title: 'Announcements', items: best(announcements) },
    ...(stored ? await textsFor(universeOf(stored), query) : []),
  ].filter(({ items }) => items.length > 0);
}
