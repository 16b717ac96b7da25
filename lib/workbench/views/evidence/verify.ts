import { authorize, type Actor } from '../../base/access';
import { FIRST_LINK, type Entry } from '../../base/audit';
import { traitsOf, type AuditAction } from '../../base/audit-actions';
import { db, snapshot, toDay } from '../../base/db';
import { canonical } from '../../base/hash';
import { digestsIn } from '../../record/market/digests';
import { storedFile } from '../../record/market/stored-files';
import { checkpointChecker } from './check-checkpoints';
import { checkEntries } from './check-record';
import { DETAILS } from './entry-details';
import { discrepancy, levelRuns, type Evidence } from './evidence';
import { recompute, type Recomputed } from './recompute';
import { readEntries, storedEvidence } from './stored-evidence';

const IMPORTS_AT_ONCE = 20;

/** Each import's rows and files against the hashes in its audit entry. */
async function checkImports({ entries, imports }: Evidence): Promise<void> {
  const recorded = new Map(
    entries
      .filter((entry) => traitsOf(entry).stores === 'market')
      .map((entry) => [DETAILS.mention(entry).importId ?? 0, entry]),
  );
  const stored = new Map(imports.map((each) => [each.id, each]));
  const ids = [...new Set([...recorded.keys(), ...stored.keys()])].sort((a, b) => a - b);
  let found = new Map<number, Record<string, string>>();
  for (const [at, id] of ids.entries()) {
    if (at % IMPORTS_AT_ONCE === 0) found = await digestsIn(ids.slice(at, at + IMPORTS_AT_ONCE));
    const entry = recorded.get(id);
    const { digests = {}, files = [], withdraws = null, importId } = entry ? DETAILS.market(entry) : {};
    if (!importId || stored.get(id)?.withdraws !== withdraws)
      throw discrepancy(`Import ${id} is not as the audit trail has it.`);
    const now = found.get(id) ?? {};
    const [changed] = [...Object.keys(digests), ...Object.keys(now)]
      .filter((name) => digests[name] !== now[name])
      .sort();
    if (changed)
      throw discrepancy(
        `In import ${id}, ${changed} no longer ${changed.endsWith('table') ? 'is' : 'are'} as imported.`,
      );
    for (const { name, sha256 } of files)
      if (!(await storedFile(sha256)))
        throw discrepancy(`The original of ${name}, in import ${id}, is missing or altered.`);
  }
}

/** Each document's file, company and date, and whether it is withdrawn, against the audit trail. */
async function checkDocuments(entries: readonly Entry[]): Promise<void> {
  const stored = await db().$queryRaw<{ id: number; line: string; withdrawn: boolean }[]>`
    SELECT id, concat_ws(' ', "securityId", day::text, encode(sha256(original), 'hex')) AS line,
      EXISTS (SELECT FROM "DocumentWithdrawal" WHERE "documentId" = own.id) AS withdrawn
    FROM "Document" AS own ORDER BY id`;
  const of = (action: AuditAction) => entries.filter((entry) => entry.action === action).map(DETAILS.document);
  const recorded = [
    of('document.attach').map(({ securityId, day, sha256 }) => `${securityId} ${day} ${sha256}`),
    of('document.withdraw')
      .map(({ documentId }) => documentId)
      .sort(),
  ];
  const found = [stored.map(({ line }) => line), stored.flatMap(({ id, withdrawn }) => (withdrawn ? id : [])).sort()];
  if (canonical(recorded) !== canonical(found)) throw discrepancy('The documents are not those in the audit trail.');
}

async function checkComments(entries: readonly Entry[]): Promise<void> {
  const recorded = entries.filter(({ action }) => action === ('proposal.comment' satisfies AuditAction));
  const stored = await db().comment.findMany({ orderBy: { id: 'asc' } });
  const lineOf = (
    authorId: string | null,
    {
      proposalId,
      text,
      securityId,
      askedId,
      answersId,
    }: Partial<Record<keyof ReturnType<typeof DETAILS.comment>, unknown>>,
  ): string => JSON.stringify([authorId, proposalId, text, securityId, askedId, answersId]);
  const changed = recorded.find(
    (entry, i) => !stored[i] || lineOf(entry.actorId, DETAILS.comment(entry)) !== lineOf(stored[i].authorId, stored[i]),
  );
  if (changed) throw discrepancy(`The comment of audit entry ${changed.number} is missing or altered.`);
  if (stored.length > recorded.length) throw discrepancy('There is a comment that no audit entry records.');
}

/**
 * Checks the whole record as it stands at one moment, and throws at the first thing that differs. `head` is one that was
 * kept outside, such as on an announcement: without one, a history that was rewritten whole cannot be told from a true one.
 */
export function verifyWorkspace({
  actor,
  head,
  report,
}: {
  actor: Actor;
  head?: string;
  report?(step: string): void;
}): Promise<Recomputed & { imports: number; head: string }> {
  authorize(actor, 'read the audit trail');
  return snapshot(async () => {
    report?.('Checking the audit chain');
    const entries = await readEntries();
    const gap = entries.findIndex(({ number }, i) => number !== i + 1);
    if (gap >= 0) throw discrepancy(`Audit entry ${gap + 1} is missing.`);
    checkEntries(entries);
    if (head && !entries.some(({ hash }) => hash === head))
      throw discrepancy(`The chain never had the head ${head}, so it has been rewritten or cut short since.`);

    report?.('Checking the imports');
    const evidence = await storedEvidence(entries);
    await checkImports(evidence);
    await checkDocuments(entries);
    await checkComments(entries);

    report?.('Checking the decisions, and calculating every level again');
    const counts = await recompute(evidence, { onRun: checkpointChecker(evidence.indices.length) });
    if ((await db().level.count()) !== counts.levels || (await db().checkpoint.count()) !== levelRuns(entries).length)
      throw discrepancy('There is a level or a composition that no audit entry records.');
    const withdrawn = (await db().withdrawnLevel.findMany()).map(
      ({ indexId, day, revision }) => `${indexId} ${toDay(day)} ${revision}`,
    );
    const recorded = levelRuns(entries).flatMap((run) =>
      run.withdrawn.map((day) => `${run.indexId} ${day} ${run.revision}`),
    );
    if (canonical(withdrawn.sort()) !== canonical(recorded.sort()))
      throw discrepancy('The days whose level was withdrawn are not those in the audit trail.');
    return { ...counts, imports: evidence.imports.length, head: entries.at(-1)?.hash ?? FIRST_LINK };
  });
}
