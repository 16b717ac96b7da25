import type { Day } from '../../../engine/day';
import { themeOf } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { exposureFields } from '../../../themes/exposure';
import type { Theme } from '../../../themes/theme';
import { screenFailure } from '../../../wording/screens';
import { latestDay } from '../../base/clock';
import { notFound } from '../../base/errors';
import { componentsOf } from '../../record/indices/levels';
import { signedVerdicts } from '../../record/market/decided-themes';
import { liveMarket } from '../../record/market/live-market';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import { workOut, type Company } from '../../record/reviews/work-out';
import { indicesOn, themeIds, themeInForce, themeOfReview } from '../../record/themes/stored-themes';
import { earlierVerdicts, latestVerdicts, verdictsOf, type EarlierVerdict, type Verdict } from './verdicts';

/** Where verdicts are given: in a review, or on the theme's own page. Signed off, they count for every index on the theme. */
export interface Desk {
  themeId: string;
  theme?: Theme;
  stored: StoredMarket;
  /** The day from which a verdict holds. */
  day: Day;
  /** Texts that are dated after it are not read. */
  textsUpTo: Day;
  earlier: ReadonlyMap<string, EarlierVerdict>;
  /** Those given here. */
  verdicts: Verdict[];
  current: readonly string[];
  categories: string[];
  isReview: boolean;
  /** Why a company cannot enter the index whatever the verdict. */
  barredBy(id: string): string | undefined;
}

export const LATEST_TEXTS: Day = '9999-12-31';

const categoriesOf = (rulebook: Rulebook): string[] =>
  rulebook.kind === 'basket' ? (rulebook.selection.pick?.perCategory ?? []) : [];

export async function reviewDesk(subject: ReviewSubject): Promise<Desk> {
  const { index, context, review } = subject;
  const { rulebook } = index;
  const themeId = themeOf(rulebook);
  if (!themeId || rulebook.kind !== 'basket') throw notFound('This index has no theme.');
  const stored = liveMarket(await loadMarket(), index);
  // Only the screens matter here, and those are judged for every company, also after one has failed.
  const { screens } = rulebook.selection;
  const { companies } = workOut(
    subject,
    stored.market,
    { ...rulebook, selection: { screens }, weighting: { by: 'equal', caps: [], excess: 'equal' } },
    {},
  );
  const screened = new Map<string, Company>(companies.map((company) => [company.id, company]));
  // What a verdict itself decides cannot spare it.
  const ownFields = Object.values(exposureFields(themeId));
  const restsOnVerdict = screens.map(
    (screen) =>
      screen.type === 'theme' || ownFields.some((field) => JSON.stringify(screen).includes(JSON.stringify(field))),
  );
  return {
    themeId,
    theme: await themeOfReview(stored, themeId, review),
    stored,
    day: context.selectionDay,
    textsUpTo: context.selectionDay,
    earlier: await earlierVerdicts(stored, themeId, context.selectionDay, subject),
    verdicts: await verdictsOf(review?.id),
    current: context.current,
    categories: categoriesOf(rulebook),
    isReview: true,
    barredBy(id) {
      const { unavailable, checks = [], current = false } = screened.get(id) ?? {};
      if (unavailable) return 'It has left the market, or lacks a share count or a recent close.';
      const failed = checks.findIndex(({ passed }, i) => !passed && !restsOnVerdict[i]);
      return failed < 0 ? undefined : screenFailure(screens[failed], checks[failed], current, rulebook.currency);
    },
  };
}

/** The last assessment on the theme's own page that a sign-off has covered. */
export const signedUpTo = ({ rows }: StoredMarket, themeId: string): number =>
  signedVerdicts(rows).reduce((last, { theme, upTo = 0 }) => (theme === themeId ? Math.max(last, upTo) : last), 0);

export async function themeDesk(themeId: string): Promise<Desk> {
  const stored = await loadMarket();
  const indices = await indicesOn(themeId);
  if (indices.length === 0 && !themeIds(stored).includes(themeId)) throw notFound('There is no such theme.');
  const day = stored.market.lastPriceDay ?? (await latestDay());
  const current = await Promise.all(
    indices.filter(({ run }) => run.status !== 'ended').map(({ id }) => componentsOf(id)),
  );
  return {
    themeId,
    theme: await themeInForce(stored, themeId),
    stored,
    day,
    textsUpTo: LATEST_TEXTS,
    earlier: await earlierVerdicts(stored, themeId, LATEST_TEXTS),
    verdicts: await latestVerdicts({ theme: themeId, id: { gt: signedUpTo(stored, themeId) } }),
    current: current.flat().map(({ id }) => id),
    categories: [...new Set(indices.flatMap(({ rulebook }) => categoriesOf(rulebook)))],
    isReview: false,
    barredBy: () => undefined,
  };
}
