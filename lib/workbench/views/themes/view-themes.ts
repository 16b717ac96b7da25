import type { Day } from '../../../engine/day';
import { shippedVersions } from '../../../files/shipped-themes';
import { themeSchema } from '../../../themes/theme';
import { authorize, type Actor } from '../../base/access';
import { db, fromJson, toDay } from '../../base/db';
import { notFound } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { LATEST_TEXTS } from '../../decisions/relevance/desks';
import { earlierVerdicts } from '../../decisions/relevance/verdicts';
import { themeKind } from '../../decisions/theme/kind';
import { draftOf, type ThemeDraft } from '../../decisions/theme/theme-draft';
import { THEME_VERSIONS } from '../../record/market/decided-rows';
import { themeVersions } from '../../record/market/decided-themes';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import { indicesOn, themeIds, themeInForce } from '../../record/themes/stored-themes';

export interface ListedTheme {
  id: string;
  name: string;
  /** None where it has no phrases. */
  version?: number;
  isShipped: boolean;
  relevant: number;
  indices: { id: string; name: string }[];
}

async function listedTheme(stored: StoredMarket, id: string): Promise<ListedTheme> {
  const theme = await themeInForce(stored, id);
  const verdicts = await earlierVerdicts(stored, id, LATEST_TEXTS);
  return {
    id,
    name: theme?.name ?? id,
    version: theme?.version,
    isShipped: !!theme && shippedVersions(id).includes(theme),
    relevant: [...verdicts.values()].filter(({ relevant }) => relevant).length,
    indices: (await indicesOn(id)).map((index) => ({ id: index.id, name: index.rulebook.name })),
  };
}

/** Those that wait for approval, of one theme or of all. */
const waitingVersions = (themeId?: string): Promise<{ id: string; title: string }[]> =>
  db().proposal.findMany({
    where: {
      kind: themeKind.name,
      status: 'submitted',
      submissions: themeId ? { some: { content: { path: ['theme', 'id'], equals: themeId } } } : undefined,
    },
    select: { id: true, title: true },
    orderBy: { createdAt: 'asc' },
  });

export async function listThemes({
  actor,
}: {
  actor: Actor;
}): Promise<{ themes: ListedTheme[]; waiting: { id: string; title: string }[] }> {
  authorize(actor, 'see what is not yet public');
  const stored = await loadMarket();
  return {
    themes: await Promise.all(themeIds(stored).map((id) => listedTheme(stored, id))),
    waiting: await waitingVersions(),
  };
}

export interface ThemeView extends ListedTheme {
  /** What the page starts with: the version in force, or another that was asked for. */
  draft: ThemeDraft;
  /** Differs whenever that does. What is typed is kept under it. */
  start: string;
  /** Newest first. */
  versions: { version: number; isInForce: boolean; proposalId?: string; day?: Day }[];
  /** A shipped version that is later than the one that the workspace began with. */
  newerShipped?: number;
  waiting: { id: string; title: string }[];
}

const NEW_THEME: ThemeDraft = {
  name: '',
  threshold: 10,
  dueAfterMonths: 12,
  subThemes: [],
  exclusions: [],
  examples: [],
};

const amendedDraft = (json: string | undefined): ThemeDraft | undefined =>
  json ? draftOf(fromJson(themeSchema, JSON.parse(json))) : undefined;

/** `amended` is the theme of a proposal that it takes the place of, as JSON. */
export async function viewNewTheme({
  actor,
  amended,
}: {
  actor: Actor;
  amended?: string;
}): Promise<Pick<ThemeView, 'draft' | 'start'>> {
  authorize(actor, 'assess relevance');
  const proposed = await db().proposal.count({
    where: {
      kind: themeKind.name,
      submissions: { some: { authorId: actor.id, content: { path: ['theme', 'version'], equals: 1 } } },
    },
  });
  const draft = amendedDraft(amended) ?? NEW_THEME;
  return { draft, start: hashOf([draft, proposed]) };
}

/** `from` is a version's number, or `shipped`. */
export async function viewTheme({
  actor,
  themeId,
  from,
  amended,
}: {
  actor: Actor;
  themeId: string;
  from?: string;
  amended?: string;
}): Promise<ThemeView> {
  authorize(actor, 'see what is not yet public');
  const stored = await loadMarket();
  if (!themeIds(stored).includes(themeId)) throw notFound('There is no such theme.');
  const own = await listedTheme(stored, themeId);
  const all = themeVersions(stored.rows, themeId).filter(({ version }) => version <= (own.version ?? 0));
  const shipped = shippedVersions(themeId).at(-1);
  const start = (from === 'shipped' ? shipped : all.find(({ version }) => String(version) === from)) ?? all.at(-1);
  const importOf = (version: number): number | undefined =>
    stored.rows.get(THEME_VERSIONS)?.get(`${themeId}\n${version}`)?.[0].importId;
  const imports = await db().import.findMany({
    where: { id: { in: all.flatMap(({ version }) => importOf(version) ?? []) } },
  });
  const draft = amendedDraft(amended) ?? (start ? draftOf(start) : { ...NEW_THEME, name: themeId });
  return {
    ...own,
    draft,
    start: hashOf([themeId, own.version, draft]),
    versions: all.toReversed().map(({ version }) => {
      const approval = imports.find(({ id }) => id === importOf(version));
      return {
        version,
        isInForce: version === own.version,
        proposalId: approval?.proposalId ?? undefined,
        day: approval && toDay(approval.at),
      };
    }),
    newerShipped: own.isShipped && shipped && !all.includes(shipped) ? shipped.version : undefined,
    waiting: await waitingVersions(themeId),
  };
}
