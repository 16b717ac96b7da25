import { tooLarge } from '@/lib/workbench/base/errors';

/** A request's body, refused as soon as it is known to be too large. */
export async function bodyOf({ body, headers }: Request, megabytes: number): Promise<Buffer> {
  const refusal = tooLarge(`This is larger than ${megabytes} MB. Send it in smaller parts.`);
  if (Number(headers.get('content-length')) > megabytes * 2 ** 20) throw refusal;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const reader = body?.getReader(); reader;) {
    const { value } = await reader.read();
    if (!value) break;
    if ((size += value.length) > megabytes * 2 ** 20) throw refusal;
    chunks.push(value);
  }
  return Buffer.concat(chunks);
}
