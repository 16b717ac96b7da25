'use client';

import { signIn } from 'next-auth/react';
import type { ReactNode } from 'react';
import { Input } from '../ui/field';
import { Form, Submit, type FormAction, type FormResult } from '../ui/form';

async function enter(provider: string, data: FormData, next: string): Promise<FormResult> {
  const result = await signIn(provider, { ...Object.fromEntries(data), redirect: false });
  if (!result?.ok)
    return {
      error: result?.error?.includes(' ') ? result.error : 'That e-mail address and password do not match an account.',
    };
  window.location.assign(next);
  return {};
}

export function SignInForm({ next }: { next: string }): ReactNode {
  return (
    <Form action={(data) => enter('password', data, next)}>
      <Input label="E-mail address" name="email" type="email" autoComplete="username" required />
      <Input label="Password" name="password" type="password" autoComplete="current-password" required />
      <Submit className="w-full">Sign in</Submit>
    </Form>
  );
}

export function DemoSignIn({
  accounts,
  next,
}: {
  accounts: readonly { id: string; name: string }[];
  next: string;
}): ReactNode {
  return (
    <Form action={(data) => enter('demo', data, next)} className="grid grid-cols-2 gap-2">
      {accounts.map(({ id, name }) => (
        <Submit key={id} look="secondary" name="account" value={id}>
          {name}
        </Submit>
      ))}
    </Form>
  );
}

export function SingleSignOnButton({ name, next }: { name: string; next: string }): ReactNode {
  return (
    <Form action={() => signIn('oidc', { callbackUrl: next }).then(() => ({}))}>
      <Submit look="secondary" className="w-full">
        Sign in with {name}
      </Submit>
    </Form>
  );
}

/** Sets a password with a link's token, and signs in with it: for a new account, or in place of a forgotten one. */
export function PasswordForm({
  token,
  email,
  shortest,
  action,
  joining,
}: {
  token: string;
  email?: string;
  shortest: number;
  action: FormAction;
  joining?: boolean;
}): ReactNode {
  const saveAndEnter: FormAction = async (data) => {
    const result = await action(data);
    return result.error ? result : enter('password', data, '/');
  };
  return (
    <Form action={saveAndEnter} values={{ token }}>
      {joining && <Input label="Your name" name="name" autoComplete="name" required />}
      <Input
        label="E-mail address"
        name="email"
        type="email"
        autoComplete="username"
        required
        defaultValue={email}
        readOnly={!!email}
      />
      <Input
        label="Password"
        name="password"
        type="password"
        autoComplete="new-password"
        required
        hint={`At least ${shortest} characters.`}
      />
      <Submit className="w-full">{joining ? 'Create the account' : 'Set the password'}</Submit>
    </Form>
  );
}
