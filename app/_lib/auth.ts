import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import { getServerSession, type NextAuthOptions } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import { cache } from 'react';
import type { Person } from '@/lib/workbench/base/access';
import { isExpected } from '@/lib/workbench/base/errors';
import { log } from '@/lib/workbench/base/log';
import { findApiKey, type ApiKey } from '@/lib/workbench/people/api-keys';
import { findPerson } from '@/lib/workbench/people/find-people';
import { checkCredentials, demoAccounts, endSessions, isLoopback } from '@/lib/workbench/people/sign-in';
import { personOfClaims, signingAlgorithm, singleSignOn } from '@/lib/workbench/people/single-sign-on';
import type { Reader } from '@/lib/workbench/views/public/reader';

/** A request that came through a proxy, or under another name, is not a local one. */
export async function localDemoAccounts(): ReturnType<typeof demoAccounts> {
  const all = await headers();
  const hosts = [all.get('host'), all.get('x-forwarded-host')].flatMap((host) => host?.replace(/:\d+$/, '') ?? []);
  const clients = all.get('x-forwarded-for')?.split(',') ?? [];
  return [...hosts, ...clients].every((each) => isLoopback(each.trim())) ? demoAccounts() : [];
}

const signedIn = (id: string | undefined): { id: string } | null => (id ? { id } : null);

/** The web process sets it from the socket, or from as many proxies as it is told to trust. */
export const clientAddress = async (): Promise<string | undefined> =>
  (await headers()).get('x-quorum-client') ?? undefined;

const NOBODY = 'nobody';

const SESSION_SECONDS = 12 * 60 * 60;

function oidcProviders(): NextAuthOptions['providers'] {
  const settings = singleSignOn();
  if (!settings) return [];
  const { issuer, ...client } = settings;
  return [
    {
      ...client,
      id: 'oidc',
      type: 'oauth',
      wellKnown: `${issuer}/.well-known/openid-configuration`,
      authorization: { params: { scope: 'openid email profile' } },
      idToken: true,
      checks: ['pkce', 'state', 'nonce'],
      token: {
        // The client that is given takes only RS256.
        async request({ client: given, provider, params, checks }) {
          const { Client, metadata } = given.issuer;
          const own = new Client({
            ...given.metadata,
            id_token_signed_response_alg: signingAlgorithm(metadata.id_token_signing_alg_values_supported),
          });
          // Its tolerance for the provider's clock is kept under a symbol.
          for (const key of Object.getOwnPropertySymbols(given)) Reflect.set(own, key, Reflect.get(given, key));
          return { tokens: await own.callback(provider.callbackUrl, params, checks) };
        },
      },
      userinfo: {
        // Some providers put the address in the ID token, and others only answer for it.
        async request({ client: provider, tokens }) {
          const set = tokens as Parameters<typeof provider.userinfo>[0] & { claims(): { sub: string; email?: string } };
          return set.claims().email ? set.claims() : provider.userinfo(set);
        },
      },
      profile: async (claims: unknown) => ({ id: (await personOfClaims(issuer, claims)) ?? NOBODY }),
    },
  ];
}

/** What the sign-in form shows is a refusal's own message, and never that of a fault. */
async function withPassword(email: unknown, password: unknown): Promise<string | undefined> {
  try {
    return await checkCredentials({
      email: String(email).replaceAll('\0', ''),
      password: String(password),
      address: await clientAddress(),
    });
  } catch (error) {
    if (isExpected(error)) throw error;
    log.error({ err: error }, 'a sign-in failed');
    throw new Error('Something went wrong on the server. Try again in a moment.');
  }
}

export const authOptions: NextAuthOptions = {
  // Its own logger prints whole responses, with tokens in them.
  logger: {
    error: (code, details) =>
      log.warn(
        { code, reason: ('error' in details ? details.error : details).message },
        'a sign-in or session was refused',
      ),
    warn: (code) => log.warn({ code }, 'sign-in'),
    debug() {},
  },
  events: { signOut: ({ token }) => endSessions(token?.sub ?? '') },
  session: { strategy: 'jwt', maxAge: SESSION_SECONDS },
  pages: { signIn: '/sign-in', error: '/sign-in' },
  providers: [
    ...oidcProviders(),
    Credentials({
      id: 'password',
      credentials: { email: {}, password: {} },
      authorize: async (given) => signedIn(await withPassword(given?.email, given?.password)),
    }),
    Credentials({
      id: 'demo',
      credentials: { account: {} },
      authorize: async (given) => signedIn((await localDemoAccounts()).find(({ id }) => id === given?.account)?.id),
    }),
  ],
  // The cookie says only who it is. What they may do is read afresh for each request.
  callbacks: {
    signIn: ({ user }) => user.id !== NOBODY || '/sign-in?error=NoAccount',
    jwt: ({ token, user }) => (user ? { sub: user.id, signedInAt: Date.now() } : token),
    session: ({ session, token }) => ({ ...session, userId: token.sub, signedInAt: token.signedInAt }),
  },
};

export const currentPerson = cache(async (): Promise<Person | undefined> => {
  const session: { expires: string; userId?: string; signedInAt?: number } | null = await getServerSession(authOptions);
  const { userId, signedInAt = 0 } = session ?? {};
  // The cookie's own expiry is renewed whenever the session is asked for.
  return userId && Date.now() - signedInAt < SESSION_SECONDS * 1000 ? findPerson(userId, signedInAt) : undefined;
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

export async function keyOf(request: Request): Promise<ApiKey | undefined> {
  const token = request.headers.get('authorization')?.replace(/^Bearer +/i, '');
  return token ? findApiKey(token) : undefined;
}
