import type { Market } from '../../../engine/market/market';
import { checkMarket } from '../../../quality/check-market';
import { findingKey, type Finding } from '../../../quality/findings';
import { formatDay } from '../../../wording/format';
import { CHECK_NAMES } from '../../../wording/labels';
import { authorize, type Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { loadMarket } from '../../record/market/load-market';

export interface ListedFinding extends Finding {
  key: string;
  /** Of its security, where it has one. */
  name?: string;
  acknowledged?: { reason: string; authorName: string };
}

export async function withAcknowledgements(market: Market, findings: readonly Finding[]): Promise<ListedFinding[]> {
  const all = new Map(
    (await db().acknowledgement.findMany()).map(({ key, reason, authorName }) => [key, { reason, authorName }]),
  );
  return findings.map((finding) => {
    const key = findingKey(finding);
    return {
      ...finding,
      key,
      name: finding.check === 'stale-rate' ? undefined : market.listing(finding.subject).security.name,
      acknowledged: all.get(key),
    };
  });
}

export async function viewChecks({ actor }: { actor: Actor }): Promise<ListedFinding[]> {
  authorize(actor, 'see market data');
  const { market } = await loadMarket();
  return withAcknowledgements(market, checkMarket(market));
}

/** It changes no data, and does not let a flagged day through: that is decided for each index. */
export async function acknowledgeFindings({
  actor,
  keys,
  reason,
}: {
  actor: Actor;
  keys: readonly string[];
  reason: string;
}): Promise<void> {
  authorize(actor, 'import data');
  const wanted = new Set(keys);
  const findings = new Map(
    (await viewChecks({ actor })).flatMap((each) => (wanted.has(each.key) ? [[each.key, each]] : [])),
  );
  if (findings.size < wanted.size) throw notFound('The checks no longer find this. Load the page again.');
  if (!reason.trim()) throw invalid('Give the reason why it can stay.');
  await change(async () => {
    for (const { key, check, name, subject, day, message } of findings.values()) {
      if (await db().acknowledgement.count({ where: { key } }))
        throw conflict('This is acknowledged already. Load the page again.');
      await db().acknowledgement.create({ data: { key, message, reason, authorName: actor.name } });
      await audit(actor, {
        action: 'data.acknowledge',
        summary: `Acknowledged “${CHECK_NAMES[check]}” for ${name ?? subject} on ${formatDay(day)}`,
        reason,
        details: { key, message },
      });
    }
  });
}
