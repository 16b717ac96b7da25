'use server';

import { z } from 'zod';
import type { FormResult } from '@/components/ui/form';
import { ROLES } from '@/lib/workbench/access';
import { createApiKey, revokeApiKey, SCOPES } from '@/lib/workbench/people/api-keys';
import { acceptInvitation, INVITATION_DAYS, invitePerson } from '@/lib/workbench/people/invitations';
import { setRoles } from '@/lib/workbench/people/people';
import { brandSite } from '@/lib/workbench/public/site';
import { act, handle } from '../_lib/action';
import { email, hidden, many, text, ticked } from '../_lib/fields';

const seats = { roles: many(z.enum(ROLES)), committeeIds: many(hidden) };

export async function inviteAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ email, ...seats }),
    async (input) =>
      `Send ${input.email} this link. It works once, for ${INVITATION_DAYS} days, and is not shown again:\n${await invitePerson(input)}`,
  );
}

export async function setRolesAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ userId: hidden, ...seats }), (input) => setRoles(input).then(() => 'Saved.'));
}

/** The one action for a stranger: the link is the permission. */
export async function joinAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    token: hidden,
    name: text('your name', 100),
    email,
    password: z.string('Choose a password.').max(200, 'Keep the password under 200 characters.'),
  });
  return handle(data, schema, async (input) => void (await acceptInvitation(input)));
}

export async function createKeyAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ name: text('the key a name', 100), scopes: many(z.enum(SCOPES)) }),
    async (input) => `Copy the key now. It is not shown again:\n${await createApiKey(input)}`,
  );
}

export async function revokeKeyAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ id: hidden }), revokeApiKey);
}

export async function brandSiteAction(data: FormData): Promise<FormResult> {
  const schema = z.object({ name: text("the administrator's name", 100), logo: z.file().optional(), noLogo: ticked });
  return act(data, schema, async ({ logo, noLogo, ...input }) => {
    await brandSite({ ...input, logo: logo ? Buffer.from(await logo.arrayBuffer()) : noLogo ? null : undefined });
    return 'Saved.';
  });
}
