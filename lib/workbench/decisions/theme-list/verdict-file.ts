import { dec } from '../../../engine/decimal';
import { Problems } from '../../../files/input-error';
import type { OutTable } from '../../../files/table-out';
import type { SourceFile } from '../../../files/tables/read-table';
import { readVerdictRows, VERDICT_COLUMNS, type VerdictRow } from '../../../files/verdict-rows';
import { TIERS } from '../../../themes/exposure';
import { plural } from '../../../wording/format';
import { describeVerdict } from '../../../wording/themes';
import { authorize, type Actor, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change } from '../../base/db';
import { invalid, isExpected } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { checkedVerdict, openDesk, storeAssessments, type Judgement } from '../relevance/assess';
import { themeDesk } from '../relevance/desks';
import { queueAt } from '../relevance/queue';
import type { QueueEntry } from '../relevance/stored-queue';
import { doubtsIn } from './propose-list';

type Cells = Omit<VerdictRow, 'id' | 'seen'>;

/** The verdict that a company has now, as cells. An open one has none, so that no verdict is repeated unread. */
function cellsOf({ open, verdict, last }: QueueEntry): Cells {
  const { relevant, category, reason, exposure } = (open ? undefined : (verdict ?? last)) ?? {};
  const { tier, share, fiscalYear, document, page } = exposure ?? {};
  return {
    relevant,
    category,
    reason,
    tier,
    revenue_percent: share && dec(share).times(100).toFixed(),
    fiscal_year: fiscalYear?.toString(),
    document: document?.title,
    page: page?.toString(),
  };
}

/** Short, and never taken for a number by a spreadsheet. */
const stampOf = (value: unknown): string => `v${hashOf(value).slice(0, 8)}`;
const seenOf = (entry: QueueEntry): string => `${stampOf(cellsOf(entry))} ${stampOf(entry.evidenceHash)}`;

/** The queue for a spreadsheet. `seen` tells on its way back which rows were touched, and whether they are out of date. */
export async function verdictTable({ actor, themeId }: { actor: Actor; themeId: string }): Promise<OutTable> {
  authorize(actor, 'see what is not yet public');
  const { entries } = await queueAt(await themeDesk(themeId), { withNeighbours: true });
  const own = VERDICT_COLUMNS.map(({ name }) => name).filter(
    (name) => name !== 'id' && name !== 'seen',
  ) as (keyof Cells)[];
  return {
    name: `${themeId}-verdicts`,
    header: ['id', 'name', 'score', ...own, 'last_time', 'passage', 'seen'],
    numbers: ['score', 'revenue_percent', 'fiscal_year', 'page'],
    rows: entries.map((entry) => {
      const { id, name, score, last, passages, description } = entry;
      const cells = cellsOf(entry);
      return [
        id,
        name,
        score?.toFixed(1),
        ...own.map((column) => cells[column]).map((cell) => (typeof cell === 'boolean' ? (cell ? 'yes' : 'no') : cell)),
        last && describeVerdict(last),
        passages.at(0)?.text ?? description?.slice(0, 500),
        seenOf(entry),
      ];
    }),
  };
}

function judgementOf(
  { id, relevant = false, category, reason = '', tier, revenue_percent, fiscal_year, document, page }: VerdictRow,
  entry: QueueEntry,
): Judgement {
  const source = entry.documents.find(({ title }) => title === document);
  if (document && !source)
    throw invalid(`${entry.name} has no document called “${document}”. Attach it first, or leave the cell empty.`);
  if ([fiscal_year, page].some((cell) => cell?.includes('.')))
    throw invalid('Give the fiscal year and the page as whole numbers.');
  return {
    securityId: id,
    relevant,
    reason,
    category: category?.toLowerCase().replaceAll(' ', '-'),
    exposure: {
      tier: TIERS.find((each) => each === tier),
      share: revenue_percent && dec(revenue_percent).div(100).toFixed(),
      fiscalYear: fiscal_year ? Number(fiscal_year) : undefined,
      documentId: source?.id,
      page: page ? Number(page) : undefined,
    },
  };
}

/** Takes the verdicts of a file, all or none. They wait for a sign-off like any other. Says what it did. */
export async function importVerdicts({
  actor,
  themeId,
  file,
}: {
  actor: Person;
  themeId: string;
  file: SourceFile;
}): Promise<string> {
  authorize(actor, 'assess relevance');
  const { rows, notes } = await readVerdictRows(file);
  return change(async () => {
    const desk = await openDesk(
      actor,
      { themeId },
      rows.map(({ values }) => values.id),
    );
    const byId = new Map(desk.queue.entries.map((entry) => [entry.id, entry]));
    const problems = new Problems();
    let isFaulty = false;
    const verdicts = rows.flatMap(({ row, values }) => {
      const { id, seen, ...cells } = values;
      const entry = byId.get(id);
      try {
        if (!entry) throw invalid(`There is no company with the id ${id}. Correct it.`);
        if ([seen?.split(' ')[0], stampOf(cellsOf(entry))].includes(stampOf(cells))) return [];
        if (cells.relevant === undefined) throw invalid(`Say whether ${entry.name} is relevant, with yes or no.`);
        if (seen && seen !== seenOf(entry))
          throw invalid(
            `The evidence on ${entry.name}, or its verdict, has changed since this file was made. Look at it again, and then empty its cell under “seen”.`,
          );
        return checkedVerdict(judgementOf(values, entry), entry, desk.queue.categories);
      } catch (error) {
        if (!isExpected(error)) throw error;
        isFaulty = true;
        problems.add({ file: file.name, row, message: error.message });
        return [];
      }
    });
    if (isFaulty) for (const message of notes) problems.add({ file: file.name, message });
    problems.throwIfAny();
    if (verdicts.length > 0) {
      await storeAssessments(actor, desk, verdicts);
      await audit(actor, {
        action: 'relevance.import',
        summary: `Gave ${plural(verdicts.length, 'verdict')} for ${desk.title}, from ${file.name}`,
        details: { ...desk.owner, verdicts },
      });
    }
    const doubts = doubtsIn(verdicts.map((verdict) => ({ ...(byId.get(verdict.securityId) as QueueEntry), verdict })));
    return [
      `Took ${plural(verdicts.length, 'verdict')}. ${plural(rows.length - verdicts.length, 'row has', 'rows have')} none, or no new one.`,
      ...doubts,
      ...notes,
    ].join('\n');
  });
}
