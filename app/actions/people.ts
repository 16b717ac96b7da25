'use server';

import * as z from 'zod';
import { clientAddress } from '@/app/_lib/auth';
import { seen } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { plural } from '@/lib/wording/format';
import { ROLES } from '@/lib/workbench/base/access';
import { createApiKey, revokeApiKey, SCOPES } from '@/lib/workbench/people/api-keys';
import { addCommittee, removeCommittee, setMembers } from '@/lib/workbench/people/committees';
import { acceptInvitation, INVITATION_DAYS, invitePerson, revokeInvitation } from '@/lib/workbench/people/invitations';
import { createResetLink, requestReset, RESET_HOURS, resetPassword } from '@/lib/workbench/people/password-reset';
import { setActive, setRoles } from '@/lib/workbench/people/people';
import { brandSite } from '@/lib/workbench/record/announcements/site';
import { act, handle } from '../_lib/action';
import { email, hidden, many, text, ticked } from '../_lib/fields';

const password = z.string('Choose a password.').max(200, 'Keep the password under 200 characters.');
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
  return act(data, z.object({ userId: hidden, seen, ...seats }), (input) => setRoles(input).then(() => 'Saved.'));
}

export async function setActiveAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ userId: hidden, active: z.stringbool() }), setActive);
}

export async function resetLinkAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ email: hidden }),
    async (input) =>
      `Give them this link. It works once, for ${plural(RESET_HOURS, 'hour')}, and is not shown again:\n${await createResetLink(input)}`,
  );
}

export async function revokeInvitationAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ email: hidden }), revokeInvitation);
}

export async function addCommitteeAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ name: text('the committee a name', 200) }), addCommittee);
}

export async function removeCommitteeAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ committeeId: hidden }), removeCommittee);
}

export async function setMembersAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ committeeId: hidden, memberIds: many(hidden), seen }), (input) =>
    setMembers(input).then(() => 'Saved.'),
  );
}

// The next three are for strangers: a link is its own permission, and anyone may ask for one.

export async function requestResetAction(data: FormData): Promise<FormResult> {
  return handle(data, z.object({ email }), async (input) => {
    await requestReset({ ...input, address: await clientAddress() });
    return 'If that address has an account with a password, the link is on its way.';
  });
}

export async function resetPasswordAction(data: FormData): Promise<FormResult> {
  return handle(data, z.object({ token: hidden, password }), resetPassword);
}

export async function joinAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    token: hidden,
    name: text('your name', 100),
    email,
    password,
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
  const schema = z.object({
    name: text("the administrator's name", 100),
    logo: z.file().optional(),
    noLogo: ticked,
    contact: text('the contact', 300).nullable().default(null),
    legal: text('the legal notice', 5000).nullable().default(null),
    seen,
  });
  return act(data, schema, async ({ logo, noLogo, ...input }) => {
    await brandSite({ ...input, logo: logo ? Buffer.from(await logo.arrayBuffer()) : noLogo ? null : undefined });
    return 'Saved.';
  });
}
