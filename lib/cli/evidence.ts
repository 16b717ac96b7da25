import { fileAt } from '../files/market-folder';
import { listed, plural } from '../wording/format';
import { notOfficial } from '../wording/rulebook';
import { OPERATOR } from '../workbench/base/access';
import type { Recomputed } from '../workbench/views/evidence/recompute';
import { replayPack, type Replayed } from '../workbench/views/evidence/replay-pack';
import { verifyWorkspace } from '../workbench/views/evidence/verify';
import { interruption, withWorkspace } from './open-workspace';
import { inform, print } from './options';

const summary = ({ levels, reviews, votes, entries }: Recomputed): string =>
  listed([
    plural(levels, 'level'),
    plural(reviews, 'approved review'),
    plural(votes, 'vote'),
    plural(entries, 'audit entry', 'audit entries'),
  ]);

export async function verify({ head }: { head?: string }): Promise<void> {
  interruption();
  await withWorkspace({ use: 'read' }, async () => {
    const found = await verifyWorkspace({
      actor: OPERATOR,
      head: head?.toLowerCase(),
      report: (step) => inform(`${step}…`),
    });
    print(`Verified ${plural(found.imports, 'import')}, ${summary(found)}.\nThe head of the chain is ${found.head}\n`);
  });
}

export async function replay(pack: string, { report }: { report: keyof Replayed['tables'] }): Promise<void> {
  const found = await replayPack(await fileAt(pack));
  const { manifest, manifestHash, rulebook, tables } = found;
  print(tables[report]);
  inform(`The pack for the ${rulebook.name}, ${manifest.from} to ${manifest.to}, replays: ${summary(found)} agree.`);
  inform(`Its manifest has the hash ${manifestHash}. The workspace's audit trail has the same for a true pack.`);
  const disclaimer = notOfficial(rulebook);
  if (disclaimer) inform(disclaimer);
}
