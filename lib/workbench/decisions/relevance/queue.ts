import { compareText } from '../../../engine/collections';
import { addMonths } from '../../../engine/day';
import type { Described } from '../../../themes/universe';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import { universeOf, type Universe } from '../../record/themes/stored-universe';
import { reviewDesk, type Desk } from './desks';
import { documentedBy, evidenceOn, type CompanyEvidence } from './evidence';
import type { Queue, QueueEntry } from './stored-queue';
import { importedBy, type EarlierVerdict } from './verdicts';

/** Short enough that each review confirms its verdicts, and long enough that the reviews of one week share them. */
export const USUAL_MONTHS_DUE = 2;
/** The likeness from which a company is a close neighbour, and how many of those are shown. */
const CLOSE = 10;
const MOST_NEIGHBOURS = 15;

/** The companies that the phrases miss and that read like the members, each with the words that they share. */
async function neighboursAt(
  desk: Desk,
  universe: Universe,
  isListed: (id: string) => boolean,
): Promise<Map<string, string[]>> {
  const relevant = [...desk.earlier.values()].flatMap(({ id, relevant: is }) => (is ? id : []));
  const members = [...relevant, ...desk.current, ...(desk.theme?.examples ?? [])].filter(
    (id) => desk.earlier.get(id)?.relevant !== false,
  );
  const { neighbours } = await universe.likenessTo(members);
  return new Map(
    neighbours
      .filter(
        ({ company: { id, isSecurity }, score }) =>
          score >= CLOSE &&
          (isSecurity || !desk.isReview) &&
          !isListed(id) &&
          !desk.earlier.has(id) &&
          !desk.barredBy(id),
      )
      .slice(0, MOST_NEIGHBOURS)
      .map(({ company, terms }) => [company.id, terms]),
  );
}

/** What is left of the last verdict: it `stands` with no more ado, or is `unchanged` and can be carried over. */
function standingOf(
  { theme, day, categories }: Desk,
  last: EarlierVerdict,
  { hash, hashUnder, documents, scored }: CompanyEvidence,
): Pick<QueueEntry, 'stands' | 'unchanged' | 'due'> {
  const complete = !last.relevant || categories.length === 0 || categories.includes(last.category ?? '');
  const isSame = last.evidenceHash
    ? last.evidenceHash === hash
    : documents.every((document) => document.day <= last.date);
  // Under other phrases, a company that was turned down and now scores more must be read again.
  const isRephrased =
    !isSame &&
    (last.relevant || (scored?.score ?? 0) <= Number(last.score ?? 0)) &&
    [undefined, ...Array.from({ length: theme?.version ?? 0 }, (_, i) => i + 1)].some(
      (version) => hashUnder(version) === last.evidenceHash,
    );
  const due = last.judged && addMonths(last.judged, theme?.dueAfterMonths ?? USUAL_MONTHS_DUE);
  return { due, stands: !!due && day < due && isSame && complete, unchanged: (isSame || isRephrased) && complete };
}

/** Everyone who was relevant, is a component or an example, has a verdict, or scores enough although nobody has listed them. */
export async function queueAt(
  desk: Desk,
  { also = [], withNeighbours = false }: { also?: readonly string[]; withNeighbours?: boolean } = {},
): Promise<Queue> {
  const { themeId, theme, stored, earlier, current, categories, textsUpTo, isReview } = desk;
  const universe = universeOf(stored, textsUpTo);
  const verdicts = new Map(desk.verdicts.map((verdict) => [verdict.securityId, verdict]));
  const named = new Set([...current, ...verdicts.keys(), ...(theme?.examples ?? []).filter((id) => !earlier.has(id))]);
  const scoring = theme
    ? (await universe.ranking(theme)).flatMap(({ company, score }) => (score >= theme.threshold ? company.id : []))
    : [];
  const companiesOf = (ids: Iterable<string>): Described[] =>
    [...new Set(ids)].flatMap((id) => universe.byId.get(id) ?? []).filter(({ isSecurity }) => isSecurity || !isReview);
  const evidence = await evidenceOn(
    desk,
    textsUpTo,
    companiesOf([...named, ...earlier.keys(), ...scoring, ...also, ...(await documentedBy(textsUpTo))]),
  );
  const isCandidate = (id: string): boolean =>
    named.has(id) ||
    !!earlier.get(id)?.relevant ||
    (!!theme && (evidence.get(id)?.scored?.score ?? -1) >= theme.threshold);
  const near = withNeighbours ? await neighboursAt(desk, universe, isCandidate) : new Map<string, string[]>();
  for (const [id, own] of near.size > 0 ? await evidenceOn(desk, textsUpTo, companiesOf(near.keys())) : [])
    evidence.set(id, own);
  const [given, wanted] = [importedBy(stored, themeId, desk.day), new Set(also)];

  const entries = companiesOf(evidence.keys()).flatMap(
    ({ id, name, country = '', sector, description, isSecurity }): QueueEntry[] => {
      const own = evidence.get(id) as CompanyEvidence;
      const { scored, documents, hash } = own;
      const [last, verdict, candidate] = [earlier.get(id), verdicts.get(id), isCandidate(id)];
      if (!candidate && !wanted.has(id) && !near.has(id) && (isReview || !last?.judged)) return [];
      const barred = desk.barredBy(id);
      const { stands, unchanged, due } = last
        ? standingOf(desk, last, own)
        : { stands: false, unchanged: false, due: undefined };
      return [
        {
          id,
          name,
          country,
          sector,
          description,
          documents,
          barred,
          verdict,
          unchanged,
          due,
          current: current.includes(id),
          unpriced: !isSecurity || undefined,
          near: near.get(id),
          givenScore: given.get(id)?.score,
          score: scored?.score,
          subThemes: scored?.subThemes ?? [],
          passages: scored?.passages ?? [],
          evidenceHash: hash,
          last: last && {
            day: last.judged ?? last.date,
            relevant: last.relevant,
            category: last.category,
            reason: last.reason,
            exposure: last.exposure,
          },
          stands: stands || undefined,
          open: candidate && !barred && (verdict ? verdict.evidenceHash !== hash : !stands),
        },
      ];
    },
  );
  entries.sort((a, b) => (b.score ?? -1) - (a.score ?? -1) || compareText(a.id, b.id));
  return {
    theme: { id: themeId, name: theme?.name ?? themeId, version: theme?.version, threshold: theme?.threshold },
    categories,
    entries,
  };
}

export const queueOf = async (subject: ReviewSubject): Promise<Queue> => queueAt(await reviewDesk(subject));

/** Verdicts that are signed off already answer for every company, so there is nothing to sign. */
export const restsOnStanding = ({ entries }: Queue): boolean =>
  entries.some(({ stands }) => stands) && !entries.some(({ open, verdict }) => open || verdict);
