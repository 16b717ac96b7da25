import { SYSTEM } from '../base/access';
import { audit } from '../base/audit';
import { now } from '../base/clock';
import { db, holdOffImports, toJson } from '../base/db';
import { conflict } from '../base/errors';
import { followMarket } from '../record/indices/runs';
import { digestsOf } from '../record/market/digests';
import { marketVersion } from '../record/market/load-market';
import { moveTo, type Proposal } from '../record/proposals/proposal';

export interface DecidedRow {
  key: string;
  values: object;
}

/** Inside the change that approves a proposal: makes its rows the market's next version. */
export async function storeRows(proposal: Proposal, table: string, rows: readonly DecidedRow[]): Promise<void> {
  if (!(await holdOffImports()))
    throw conflict('An import is under way, and may change what this rests on. Try again when it is done.');
  const importId = (await marketVersion()) + 1;
  await db().import.create({
    data: { id: importId, actorName: SYSTEM.name, source: proposal.title, proposalId: proposal.id, at: now() },
  });
  await db().marketRow.createMany({
    data: rows.map(({ key, values }, i) => ({ table, key, importId, row: i + 1, values: toJson(values) })),
  });
  await audit(SYSTEM, {
    action: 'data.decide',
    summary: `Stored “${proposal.title}” as version ${importId} of the market`,
    details: { importId, digests: await digestsOf(importId) },
  });
  await followMarket();
}

/** The same for a decision that has then run its course. */
export async function storeDecision(proposal: Proposal, table: string, rows: readonly DecidedRow[]): Promise<void> {
  await storeRows(proposal, table, rows);
  await moveTo('in_effect', SYSTEM, proposal);
}
