import { respondWithFile } from '@/app/_lib/respond';
import { tableFile } from '@/lib/files/table-out';
import { TABLE_NAMES } from '@/lib/files/tables/definitions';
import { templateOf } from '@/lib/files/tables/templates';
import { authorize } from '@/lib/workbench/base/access';
import { notFound } from '@/lib/workbench/base/errors';

export const GET = (request: Request): Promise<Response> =>
  respondWithFile(async (actor) => {
    authorize(actor, 'see indices');
    const query = new URL(request.url).searchParams;
    const table = TABLE_NAMES.find((name) => name === query.get('table'));
    if (!table) throw notFound('There is no such table.');
    return tableFile(templateOf(table), query.get('format') === 'xlsx' ? 'xlsx' : 'csv');
  });
