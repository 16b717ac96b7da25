import { compareText } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { formatPercent, sentence } from '../../../wording/format';
import type { ShownStatus } from '../../../wording/labels';
import { proposalPath, reviewPath, withQuery } from '../../../wording/paths';
import { authorize, may, type Actor } from '../../base/access';
import { db, toDay } from '../../base/db';
import { verdictRecords } from '../../decisions/relevance/verdict-records';
import { KINDS } from '../../kinds/kinds';
import { componentsOf } from '../../record/indices/levels';
import { findIndices } from '../../record/indices/stored-index';
import { isBinding, type ProposalStatus } from '../../record/proposals/status';

export interface CompanyEvent {
  day: Day;
  what: string;
  /** The index that it is about, or the review. */
  where?: string;
  detail?: string;
  status?: ShownStatus;
  path: string;
}

export interface CompanyHistory {
  /** At their last close. */
  holders: { id: string; name: string; weight: string; day?: Day }[];
  /** Newest first, and only of the indices whose decisions this person may see. */
  events: CompanyEvent[];
}

/** Each submitted review that moved it in or out, as it was last submitted. */
async function reviewEvents(id: string, indexIds: string[]): Promise<CompanyEvent[]> {
  const rows = await db().$queryRaw<
    { id: string; title: string; status: ProposalStatus; day: Day; weight: string | null }[]
  >`
    SELECT p.id, p.title, p.status, coalesce(p.day::text, s.day) AS day, s.weight
    FROM "Proposal" AS p JOIN "Review" AS r ON r.id = p."reviewId", LATERAL (
      SELECT content -> 'plan' ->> 'rebalanceDay' AS day,
        jsonb_path_query_first(content, '$.plan.targets[*] ? (@.id == $id).weight', jsonb_build_object('id', ${id}::text)) #>> '{}' AS weight
      FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1
    ) AS s
    WHERE p.kind = 'review' AND p."indexId" = ANY(${indexIds}) AND (s.weight IS NULL) = (r.context -> 'current' @> to_jsonb(${id}::text))`;
  return rows.map(({ title, status, day, weight, ...proposal }) => ({
    day,
    what: weight
      ? `${isBinding(status) ? 'Added' : 'Proposed for addition'} at ${formatPercent(weight, 2)}`
      : isBinding(status)
        ? 'Dropped'
        : 'Proposed for deletion',
    where: title,
    status,
    path: proposalPath(proposal.id),
  }));
}

/** Any other decision that names it, whatever its kind. */
async function decisionEvents(id: string, indexIds: string[]): Promise<CompanyEvent[]> {
  const rows = await db().$queryRaw<
    { id: string; title: string; status: ProposalStatus; day: Day; note: string | null }[]
  >`
    SELECT p.id, p.title, p.status, coalesce(p.day, p."createdAt"::date)::text AS day, s.note
    FROM "Proposal" AS p, LATERAL (SELECT content, note FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1) AS s
    WHERE p."reviewId" IS NULL AND p.kind = ANY(${KINDS.filter(({ namesCompanies }) => namesCompanies).map(({ name }) => name)})
      AND (p."indexId" IS NULL OR p."indexId" = ANY(${indexIds}))
      AND jsonb_path_exists(s.content, '$.** ? (@.id == $id || @.other_id == $id || @.successor == $id)', jsonb_build_object('id', ${id}::text))`;
  return rows.map(({ title, status, day, note, ...proposal }) => ({
    day,
    what: title,
    detail: note ?? undefined,
    status,
    path: proposalPath(proposal.id),
  }));
}

async function judgements(securityId: string, indexIds: string[]): Promise<CompanyEvent[]> {
  const where = { securityId, review: { indexId: { in: indexIds } } };
  const amendments = await db().amendment.findMany({
    where,
    include: {
      author: true,
      review: { omit: { context: true }, include: { proposals: { where: { kind: 'review' } } } },
    },
  });
  return [
    ...(await verdictRecords({ OR: [where, { securityId, reviewId: null }] })).map(
      ({ at, verdict, place, path, reason, authorName, signOff }) => ({
        day: at.slice(0, 10),
        what: `Verdict: ${verdict.toLowerCase()}`,
        where: place,
        detail: `${authorName}: ${sentence(reason)} ${signOff ? sentence(`Signed off by ${signOff.name}`) : 'Not signed off.'}`,
        path: withQuery(path, { company: securityId }),
      }),
    ),
    ...amendments.map(({ at, kind, reason, author, review }) => ({
      day: toDay(at),
      what: `Exception: ${kind === 'revoke' ? 'taken back' : kind === 'include' ? 'added' : 'left out'}`,
      where: review.proposals[0].title,
      detail: `${author.name}: ${reason}`,
      path: reviewPath(review.indexId, toDay(review.scheduledDay), 'weights'),
    })),
  ];
}

/** Who holds a company, and what has been judged and decided about it. */
export async function viewCompanyHistory({ actor, id }: { actor: Actor; id: string }): Promise<CompanyHistory> {
  authorize(actor, 'see market data');
  const indices = await findIndices();
  const holders: CompanyHistory['holders'] = [];
  for (const index of indices.filter(({ run }) => run.status !== 'ended')) {
    const held = (await componentsOf(index.id)).find((component) => component.id === id);
    if (held) holders.push({ id: index.id, name: index.rulebook.name, weight: held.weight, day: index.lastDay });
  }
  const seen = indices.filter((index) => may(actor, 'see what is not yet public', index)).map((index) => index.id);
  const events = may(actor, 'see what is not yet public')
    ? [...(await judgements(id, seen)), ...(await reviewEvents(id, seen)), ...(await decisionEvents(id, seen))]
    : [];
  return { holders, events: events.reverse().sort((a, b) => compareText(b.day, a.day)) };
}
