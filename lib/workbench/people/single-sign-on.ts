import * as z from 'zod';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { SetupError } from '../base/errors';
import { normalEmail } from './email';
import { joinWith, usable } from './invitations';

export interface SingleSignOn {
  name: string;
  issuer: string;
  clientId: string;
  clientSecret: string;
}

/** The OpenID Connect provider, where one is set. */
export function singleSignOn(): SingleSignOn | undefined {
  const { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: clientSecret, OIDC_NAME } = process.env;
  if (!issuer && !clientId && !clientSecret) return undefined;
  if (!issuer || !clientId || !clientSecret || !URL.canParse(issuer))
    throw new SetupError(
      'Single sign-on needs all of OIDC_ISSUER (an address), OIDC_CLIENT_ID and OIDC_CLIENT_SECRET.',
    );
  return { name: OIDC_NAME || 'single sign-on', issuer: issuer.replace(/\/$/, ''), clientId, clientSecret };
}

/** How a provider signs its ID tokens: as is set, or else by the usual algorithm, or else by the first with a public key that it offers. */
export function signingAlgorithm(offered: unknown): string {
  const own = (z.array(z.string()).safeParse(offered).data ?? []).filter((name) => /^(RS|PS|ES|Ed)/.test(name));
  return process.env.OIDC_ALGORITHM || (own.includes('RS256') ? 'RS256' : (own.at(0) ?? 'RS256'));
}

const claimsSchema = z.object({
  sub: z.string(),
  email: z.string().nullish(),
  email_verified: z.unknown().optional(),
  name: z.string().nullish(),
});

/**
 * The id of the person whom a provider vouches for. The provider says who someone is, never what they may do: only an
 * account or an invitation lets them in. The first time they are found by a verified address, and from then on by their id there.
 */
export function personOfClaims(issuer: string, given: unknown): Promise<string | undefined> {
  const { sub, email: claimed, email_verified: verified, name } = claimsSchema.parse(given);
  const [oidcSubject, email] = [`${issuer} ${sub}`, normalEmail(claimed ?? '')];
  return change(async () => {
    const known = await db().user.findUnique({ where: { oidcSubject } });
    if (known) return known.active ? known.id : undefined;
    if (!email || !(String(verified) === 'true' || (verified === undefined && process.env.OIDC_TRUST_EMAIL === 'yes')))
      return undefined;

    const user = await db().user.findUnique({ where: { email } });
    if (!user) {
      const invitation = await db().invitation.findFirst({ where: { email, userId: null, ...usable() } });
      return invitation
        ? joinWith(invitation.tokenHash, { email, name: name?.trim().slice(0, 100) || email, oidcSubject })
        : undefined;
    }
    // An address that the provider has since given to someone else must not open the account.
    if (!user.active || user.oidcSubject?.startsWith(`${issuer} `)) return undefined;
    await db().user.update({ where: { id: user.id }, data: { oidcSubject } });
    await audit(
      { ...user, committeeIds: [] },
      { action: 'person.link', summary: `Signed in through ${issuer} for the first time` },
    );
    return user.id;
  });
}
