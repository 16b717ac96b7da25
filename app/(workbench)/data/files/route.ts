import { bodyOf } from '@/app/_lib/body';
import { numberIn } from '@/app/_lib/guarded';
import { respondToPost, respondWithFile } from '@/app/_lib/respond';
import { LIMITS } from '@/lib/files/limits';
import { originalFile } from '@/lib/workbench/record/market/stored-files';
import { receiveFile } from '@/lib/workbench/running/imports/uploads';

export const POST = (request: Request): Promise<Response> =>
  respondToPost(request, async (actor) => ({
    sha256: await receiveFile({ actor, bytes: () => bodyOf(request, LIMITS.uploadMegabytes) }),
  }));

export function GET(request: Request): Promise<Response> {
  const query = new URL(request.url).searchParams;
  return respondWithFile((actor) =>
    originalFile({ actor, importId: numberIn(query.get('import')), number: numberIn(query.get('file')) }),
  );
}
