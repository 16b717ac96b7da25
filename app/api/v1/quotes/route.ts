import { kindOf } from '@/app/_lib/guarded';
import { invalid, isExpected } from '@/lib/workbench/errors';
import { receiveQuotes } from '@/lib/workbench/intraday/quotes';

const LARGEST_BODY = 8 * 2 ** 20;

async function jsonOf({ body }: Request): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const reader = body?.getReader(); reader;) {
    const { value } = await reader.read();
    if (!value) break;
    if ((size += value.length) > LARGEST_BODY) throw invalid('The body is larger than 8 MB. Send smaller batches.');
    chunks.push(value);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw invalid('The body is not JSON.');
  }
}

export async function POST(request: Request): Promise<Response> {
  const token = /^Bearer (\S+)$/i.exec(request.headers.get('authorization') ?? '')?.[1] ?? '';
  try {
    return Response.json(await receiveQuotes({ token, body: () => jsonOf(request) }));
  } catch (error) {
    if (!isExpected(error)) throw error;
    const [status, title] = kindOf(error) === 'forbidden' ? [401, 'Unauthorized'] : [400, 'Bad Request'];
    const headers = {
      'Content-Type': 'application/problem+json',
      ...(status === 401 && { 'WWW-Authenticate': 'Bearer' }),
    };
    return Response.json({ title, status, detail: error.message }, { status, headers });
  }
}
