import { OPERATOR } from '../workbench/base/access';
import { createResetLink } from '../workbench/people/password-reset';
import { withWorkspace } from './open-workspace';
import { print } from './options';

export async function printResetLink(email: string): Promise<void> {
  process.env.QUORUM_URL ||= `http://localhost:${process.env.PORT || 3000}`;
  await withWorkspace({ use: 'read' }, async () => print(`${await createResetLink({ actor: OPERATOR, email })}\n`));
}
