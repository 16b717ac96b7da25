import { isHealthy } from '@/lib/workbench/base/workspace';

export const dynamic = 'force-dynamic';

export async function GET(): Promise<Response> {
  return (await isHealthy()) ? new Response('ok') : new Response('The database does not answer', { status: 503 });
}
