import * as z from 'zod';
import { backTestPath, indexPath } from '../../../wording/paths';
import { isExpected } from '../../base/errors';
import type { Kind } from '../../deciding/kind';
import { isBinding } from '../../record/proposals/status';
import { maybeText, text } from '../../record/shapes';
import { storedFamily } from '../rulebook/back-test';
import { addIndex, checkLaunch, type Launch } from './add-index';

const launchContent = z.object({
  family: storedFamily,
  liveDate: text,
  keepPrivate: z.boolean(),
  backTestId: maybeText,
});
export type LaunchContent = Launch & Pick<z.output<typeof launchContent>, 'backTestId'>;

/** Until it is approved there is no index, so nothing of it is public, and its id stays free. */
export const launchKind: Kind<LaunchContent> = {
  name: 'launch',
  content: launchContent,
  decidedBy: 'one-colleague',
  links: ({ proposal, content: { family, backTestId } }) => [
    ...(isBinding(proposal.status) ? [{ title: 'Open the index', path: indexPath(family.rulebook.id) }] : []),
    ...(backTestId && !isBinding(proposal.status)
      ? [{ title: 'See its back-test, or change it', path: backTestPath(backTestId) }]
      : []),
  ],
  differences: ({ content }) =>
    checkLaunch(content).then(
      () => [],
      (error: unknown) => {
        if (!isExpected(error)) throw error;
        return [
          { subject: content.family.rulebook.name, what: 'Whether it can be added', was: 'it can', now: error.message },
        ];
      },
    ),
  async onApproved({ submission, content }) {
    await addIndex({
      ...content,
      actor: { id: submission.authorId, name: submission.author.name, roles: ['analyst'], committeeIds: [] },
    });
  },
  isSameMatter: (one, other) => one.family.rulebook.id === other.family.rulebook.id,
  form: async ({ content: { backTestId, liveDate, keepPrivate } }) => ({
    path: backTestId ? backTestPath(backTestId) : '/indices/new',
    values: { liveDate, keepPrivate: keepPrivate ? 'yes' : undefined },
  }),
  revocation: { instead: 'Its approval has added the index. To take that back, propose to end the index.' },
  task: { vote: 'Approve' },
  registers: {},
};
