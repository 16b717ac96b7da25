import { keyOf } from '@/app/_lib/auth';
import { orRefusal, PRIVATE } from '@/app/_lib/respond';
import { readMetrics } from '@/lib/workbench/views/metrics';

export const GET = (request: Request): Promise<Response> =>
  orRefusal(
    async () =>
      new Response(await readMetrics({ key: await keyOf(request) }), {
        headers: { ...PRIVATE, 'Content-Type': 'text/plain; version=0.0.4; charset=utf-8' },
      }),
  );
