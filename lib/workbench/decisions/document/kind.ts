import { DOCUMENTS_PATH } from '../../../wording/paths';
import { differing, type Kind } from '../../deciding/kind';
import {
  DOCUMENT,
  documentContent,
  siteDocuments,
  type DocumentContent,
} from '../../record/announcements/site-documents';

export const documentKind: Kind<DocumentContent> = {
  name: DOCUMENT,
  content: documentContent,
  decidedBy: 'one-colleague',

  async differences({ content: { title, takesDown } }) {
    const isGone = takesDown && !(await siteDocuments()).some(({ id }) => id === takesDown);
    return isGone ? differing(title, 'On the public site', 'yes', 'no') : [];
  },

  isSameMatter: (one, other) => one.title === other.title && one.takesDown === other.takesDown,

  caution: async ({ content }) =>
    content.takesDown ? undefined : 'It goes on the public site at once. Open the file first.',

  form: async ({ proposal, content: { title, takesDown } }) =>
    takesDown ? undefined : { path: DOCUMENTS_PATH, values: { title, indexId: proposal.indexId ?? undefined } },

  revocation: {
    instead: 'An approved document is public at once. To take it down, propose that under Announcements, Documents.',
  },

  task: { vote: 'Approve' },
  registers: {},
};
