import { themeIdOf, type ThemePageProps } from '@/app/_lib/guarded';
import { respondWithFile } from '@/app/_lib/respond';
import { tableFile } from '@/lib/files/table-out';
import { verdictTable } from '@/lib/workbench/decisions/theme-list/verdict-file';

export const GET = (_: Request, { params }: Pick<ThemePageProps, 'params'>): Promise<Response> =>
  respondWithFile(async (actor) => tableFile(await verdictTable({ actor, themeId: await themeIdOf(params) }), 'xlsx'));
