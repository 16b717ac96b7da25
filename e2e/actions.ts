import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { packageRoot } from '../lib/files/package-root';
import { sessionCookie } from './steps';

/** How the browser sends an action its form. */
const { encodeReply } = createRequire(import.meta.url)('next/dist/compiled/react-server-dom-turbopack/client.edge');

/** Every server action in the build, by its name without "Action". */
export function builtActions() {
  const manifest = JSON.parse(
    readFileSync(path.join(packageRoot(), '.next/server/server-reference-manifest.json'), 'utf8'),
  );
  return new Map(
    Object.entries(manifest.node).map(([id, { exportedName, workers }]) => [
      exportedName.replace(/Action$/, ''),
      { id, page: Object.keys(workers)[0] },
    ]),
  );
}

/** Calls an action over HTTP. Gives its refusal, or '' where it has none. */
export async function callAction(url, cookie, name, fields) {
  const { id, page } = builtActions().get(name);
  const address = page.replace(/^app|\/\([^)]+\)|\/page$/g, '').replace(/\[(\w+)]/g, (_, key) => fields[key] ?? 'none');
  const data = new FormData();
  for (const [key, value] of Object.entries(fields)) data.set(key, value);
  const response = await fetch(url + address, {
    method: 'POST',
    redirect: 'manual',
    headers: { cookie, 'next-action': id },
    body: await encodeReply([data]),
  });
  const answer = await response.text();
  if (response.status >= 400 && !/^\w+:\{"(error|message)"/m.test(answer))
    return `The server answered ${response.status}`;
  return /^\w+:\{"error":"(.*)"}$/m.exec(answer)?.[1] ?? '';
}

export const cookieOf = async (person) => Object.values(await sessionCookie(person)).join('=');
