import { getServerSession, type NextAuthOptions } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import { cache } from 'react';
import type { Person } from '@/lib/workbench/access';
import { checkCredentials, demoAccounts, findPerson, isLoopback } from '@/lib/workbench/people/sign-in';
import type { Reader } from '@/lib/workbench/public/reader';

/** A request that came through a proxy, or under another name, is not a local one. */
export async function localDemoAccounts(): ReturnType<typeof demoAccounts> {
  const all = await headers();
  const hosts = [all.get('host'), all.get('x-forwarded-host')].flatMap((host) => host?.replace(/:\d+$/, '') ?? []);
  const clients = all.get('x-forwarded-for')?.split(',') ?? [];
  return [...hosts, ...clients].every((each) => isLoopback(each.trim())) ? demoAccounts() : [];
}

const signedIn = (id: string | undefined): { id: string } | null => (id ? { id } : null);

export const authOptions: NextAuthOptions = {
  session: { strategy: 'jwt', maxAge: 12 * 60 * 60 },
  pages: { signIn: '/sign-in', error: '/sign-in' },
  providers: [
    Credentials({
      id: 'password',
      credentials: { email: {}, password: {} },
      authorize: async (given) =>
        signedIn(
          await checkCredentials({
            email: String(given?.email).replaceAll('\0', ''),
            password: String(given?.password),
          }),
        ),
    }),
    Credentials({
      id: 'demo',
      credentials: { account: {} },
      authorize: async (given) => signedIn((await localDemoAccounts()).find(({ id }) => id === given?.account)?.id),
    }),
  ],
  // The cookie says only who it is. What they may do is read afresh for each request.
  callbacks: { session: ({ session, token }) => ({ ...session, userId: token.sub }) },
};

export const currentPerson = cache(async (): Promise<Person | undefined> => {
  const session: { expires: string; userId?: string } | null = await getServerSession(authOptions);
  return session?.userId ? findPerson(session.userId) : undefined;
});

/** Sends a stranger to sign in, and back here afterwards. */
export async function requirePerson(): Promise<Person> {
  const person = await currentPerson();
  if (person) return person;
  const path = (await headers()).get('x-quorum-path');
  redirect(path && path !== '/' ? `/sign-in?next=${encodeURIComponent(path)}` : '/sign-in');
}

/** Whoever is signed in reads the private indices on the public site too. */
export async function currentReader(): Promise<Reader> {
  const hasCookie = (await headers()).get('cookie')?.includes('session-token');
  return { seesPrivate: !!hasCookie && !!(await currentPerson()) };
}
