import { themeOf } from '../../../engine/rulebook/family';
import { shippedThemes, shippedVersions } from '../../../files/shipped-themes';
import type { Theme } from '../../../themes/theme';
import { db } from '../../base/db';
import { findIndices, type StoredIndex } from '../indices/stored-index';
import { approvedThemes, themeVersions } from '../market/decided-themes';
import type { StoredMarket } from '../market/market-state';

/** Those that have ever had it in their rules. */
export const indicesOn = async (themeId: string): Promise<StoredIndex[]> =>
  (await findIndices()).filter(({ versions }) => versions.some(({ rulebook }) => themeOf(rulebook) === themeId));

/**
 * The version that a review would open with. A shipped theme stays at the version of its first review, whatever a later
 * release brings: a change needs approval.
 */
export async function themeInForce({ rows }: StoredMarket, id: string): Promise<Theme | undefined> {
  const all = themeVersions(rows, id);
  if (all.length < 2 || approvedThemes(rows).some((theme) => theme.id === id)) return all.at(-1);
  const first = await db().review.findFirst({
    where: { indexId: { in: (await indicesOn(id)).map((index) => index.id) } },
    orderBy: { openedAt: 'desc' },
    select: { themeVersion: true },
  });
  return first ? versionAmong(all, first.themeVersion ?? undefined) : all.at(-1);
}

/** A review that has no version is from before there were several, or from before its theme had any. */
const versionAmong = (all: readonly Theme[], wanted: number | undefined): Theme | undefined =>
  all.find(({ version }) => version === wanted) ??
  (all.length > 0 && shippedVersions(all[0].id).includes(all[0]) ? all[0] : undefined);

/** A review keeps the version that it opened with. */
export const themeOfReview = async (
  stored: StoredMarket,
  id: string,
  review?: { themeVersion?: number },
): Promise<Theme | undefined> =>
  review ? versionAmong(themeVersions(stored.rows, id), review.themeVersion) : themeInForce(stored, id);

/** The shipped themes, the workspace's own, and any that only imported rows name. */
export const themeIds = ({ rows, tables }: StoredMarket): string[] =>
  [
    ...new Set([
      ...shippedThemes().keys(),
      ...approvedThemes(rows).map(({ id }) => id),
      ...(tables.themes ?? []).map(({ theme }) => theme),
    ]),
  ].sort();
