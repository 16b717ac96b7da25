import { compareText } from '../../../engine/collections';
import { themeOf } from '../../../engine/rulebook/family';
import { shippedThemes } from '../../../files/shipped-themes';
import { screenFailure } from '../../../wording/screens';
import { notFound } from '../../base/errors';
import { liveMarket } from '../../record/market/live-market';
import { loadMarket } from '../../record/market/load-market';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import { workOut, type Company } from '../../record/reviews/work-out';
import { evidenceOn, type CompanyEvidence } from './evidence';
import type { Queue, QueueEntry } from './stored-queue';
import { earlierVerdicts, verdictsOf } from './verdicts';

/** Everyone who was relevant, is a component, has a verdict, or scores enough although nobody has listed them. */
export async function queueOf(subject: ReviewSubject, alsoId?: string): Promise<Queue> {
  const { index, context, review } = subject;
  const { rulebook } = index;
  const themeId = themeOf(rulebook);
  if (!themeId || rulebook.kind !== 'basket') throw notFound('This index has no theme.');
  const theme = shippedThemes().get(themeId);
  const categories = rulebook.selection.pick?.perCategory ?? [];

  const stored = liveMarket(await loadMarket(), index);
  const { market } = stored;
  const evidence = await evidenceOn(
    themeId,
    context.selectionDay,
    market.listings.map(({ security }) => security),
  );
  const earlier = await earlierVerdicts(subject, themeId, stored);
  const verdicts = new Map((await verdictsOf(review?.id)).map((verdict) => [verdict.securityId, verdict]));

  // Only the screens matter here, and those are judged for every company, also after one has failed.
  const { screens } = rulebook.selection;
  const { companies } = workOut(
    subject,
    market,
    { ...rulebook, selection: { screens }, weighting: { by: 'equal', caps: [], excess: 'equal' } },
    {},
  );
  const barredBy = ({ unavailable, checks, current }: Company): string | undefined => {
    if (unavailable) return 'It has left the market, or lacks a share count or a recent close.';
    const failed = checks.findIndex(({ passed }, i) => !passed && screens[i].type !== 'theme');
    return failed < 0 ? undefined : screenFailure(screens[failed], checks[failed], current, rulebook.currency);
  };
  const screened = new Map(companies.map((company) => [company.id, company]));

  const entries = market.listings.flatMap(({ security: { id, name, country, sector, description } }): QueueEntry[] => {
    const { scored, documents, hash } = evidence.get(id) as CompanyEvidence;
    const [last, verdict, company] = [earlier.get(id), verdicts.get(id), screened.get(id)];
    const current = context.current.includes(id);
    const candidate = !!(last?.relevant || current || verdict || (theme && scored && scored.score >= theme.threshold));
    if (!candidate && id !== alsoId) return [];

    const barred = company && barredBy(company);
    const sameEvidence =
      last && (last.evidenceHash ? last.evidenceHash === hash : documents.every(({ day }) => day <= last.date));
    const complete = !last?.relevant || categories.length === 0 || categories.includes(last.category ?? '');
    const givenScore = stored.tables.themes?.findLast(
      (row) => row.id === id && row.theme === themeId && row.date <= context.selectionDay,
    )?.score;
    return [
      {
        id,
        name,
        country,
        sector,
        description,
        current,
        documents,
        barred,
        verdict,
        givenScore,
        score: scored?.score,
        subThemes: scored?.subThemes ?? [],
        passages: scored?.passages ?? [],
        evidenceHash: hash,
        last: last && { day: last.date, relevant: last.relevant, category: last.category, reason: last.reason },
        unchanged: !!sameEvidence && complete,
        open: candidate && !barred && verdict?.evidenceHash !== hash,
      },
    ];
  });
  entries.sort((a, b) => (b.score ?? -1) - (a.score ?? -1) || compareText(a.id, b.id));
  return {
    theme: { id: themeId, name: theme?.name ?? themeId, version: theme?.version, threshold: theme?.threshold },
    categories,
    entries,
  };
}
