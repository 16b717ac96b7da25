import type { Day } from '../../../engine/day';
import { fileAndSheet } from '../../../files/layouts/shape';
import type { TableName } from '../../../files/tables/definitions';
import { formatDay } from '../../../wording/format';
import { proposalPath } from '../../../wording/paths';
import { db, toDate, toDay } from '../../base/db';
import type { Prisma } from '../../generated/client';
import { DECIDED_OVER } from './decided-rows';
import { withdrawnBy } from './load-market';

/** Where a figure came from: a file's row, or a decision. */
export interface Source {
  text: string;
  path?: string;
  decided?: boolean;
}

/** Finds the sources of figures in the market as it was known at a version. */
export class Sources {
  private constructor(
    private readonly version: number,
    private readonly imports: Map<
      number,
      {
        at: Date;
        source: string;
        proposalId: string | null;
        files: { number: number; name: string; sheet: string | null }[];
      }
    >,
    private readonly withdrawn: number[],
  ) {}

  private get known(): Prisma.IntFilter {
    return { lte: this.version, notIn: this.withdrawn };
  }

  static async at(version: number): Promise<Sources> {
    const imports = await db().import.findMany({ where: { id: { lte: version } }, include: { files: true } });
    return new Sources(version, new Map(imports.map((each) => [each.id, each])), await withdrawnBy(version));
  }

  async ofClose(securityId: string, day: Day): Promise<Source | undefined> {
    const where = { securityId, day: toDate(day), importId: this.known };
    return (
      (await this.decision('prices', [day, securityId])) ??
      this.described(await db().price.findFirst({ where, orderBy: { importId: 'desc' } }))
    );
  }

  async ofRow(table: TableName, key: readonly (string | undefined)[]): Promise<Source | undefined> {
    return (await this.decision(table, key)) ?? this.described(await this.latest(table, key));
  }

  private async decision(table: TableName, key: readonly (string | undefined)[]): Promise<Source | undefined> {
    const [decided] = [...DECIDED_OVER].find(([, over]) => over === table) ?? [];
    return decided ? this.described(await this.latest(decided, key)) : undefined;
  }

  private latest(
    table: string,
    key: readonly (string | undefined)[],
  ): Promise<{ importId: number; file: number; row: number } | null> {
    return db().marketRow.findFirst({
      where: { table, key: key.join('\n'), importId: this.known },
      orderBy: { importId: 'desc' },
    });
  }

  private described(found: { importId: number; file: number; row: number } | null): Source | undefined {
    const stored = found && this.imports.get(found.importId);
    if (!stored) return undefined;
    if (stored.proposalId)
      return { text: `Decided: ${stored.source}`, path: proposalPath(stored.proposalId), decided: true };
    const file = stored.files.find(({ number }) => number === found.file);
    return {
      text: `${fileAndSheet(file?.name ?? '', file?.sheet ?? undefined)}, row ${found.row}, imported ${formatDay(toDay(stored.at))}`,
      path: `/data/imports/${found.importId}`,
    };
  }
}
