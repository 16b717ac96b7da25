import { isPdf } from '@/lib/files/document-text';
import type { SourceFile } from '@/lib/files/tables/read-table';
import type { Person } from '@/lib/workbench/access';
import { isExpected } from '@/lib/workbench/errors';
import { currentPerson } from './auth';
import { kindOf } from './guarded';

const STATUS = { forbidden: 403, 'not-found': 404, invalid: 400, conflict: 409 };
const PRIVATE = { 'Cache-Control': 'private, no-store' };

const refusal = (message: string, status: number): Response =>
  new Response(message, { status, headers: { ...PRIVATE, 'Content-Type': 'text/plain; charset=utf-8' } });

/** Answers a route as the person who is signed in, with a refusal's message as plain text. */
async function respond(answer: (actor: Person) => Promise<Response>): Promise<Response> {
  const actor = await currentPerson();
  if (!actor) return refusal('Sign in first.', 401);
  try {
    return await answer(actor);
  } catch (error) {
    if (isExpected(error)) return refusal(error.message, STATUS[kindOf(error) ?? 'conflict']);
    throw error;
  }
}

export const respondWithJson = (view: (actor: Person) => Promise<unknown>): Promise<Response> =>
  respond(async (actor) => Response.json(await view(actor), { headers: PRIVATE }));

/** Always as a download, so that a user's file is never run as a page. */
export const respondWithFile = (make: (actor: Person) => Promise<SourceFile>): Promise<Response> =>
  respond(async (actor) => {
    const { name, bytes } = await make(actor);
    const encoded = encodeURIComponent(name.toWellFormed()).replace(
      /['()*]/g,
      (char) => `%${char.charCodeAt(0).toString(16)}`,
    );
    const type = isPdf(bytes) ? 'application/pdf' : 'application/octet-stream';
    return new Response(new Uint8Array(bytes), {
      headers: { ...PRIVATE, 'Content-Type': type, 'Content-Disposition': `attachment; filename*=UTF-8''${encoded}` },
    });
  });
