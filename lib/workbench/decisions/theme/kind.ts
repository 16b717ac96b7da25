import { z } from 'zod';
import { themeSchema } from '../../../themes/theme';
import { themePath, verdictsPath } from '../../../wording/paths';
import { differing, summaryAsVoted, type Kind } from '../../deciding/kind';
import { storeDecision } from '../../deciding/store-decision';
import { THEME_VERSIONS } from '../../record/market/decided-rows';
import { ALWAYS } from '../../record/market/decided-themes';
import { loadMarket } from '../../record/market/load-market';
import { isBinding } from '../../record/proposals/status';
import { themeIds, themeInForce } from '../../record/themes/stored-themes';

const themeContent = z.object({
  theme: themeSchema,
  /** The version that it was written from. None for a new theme. */
  basedOn: z.int().optional(),
});

export const themeKind: Kind<z.output<typeof themeContent>> = {
  name: 'theme',
  content: themeContent,
  decidedBy: 'one-colleague',
  async differences({ content: { theme, basedOn } }) {
    const now = await themeInForce(await loadMarket(), theme.id);
    return differing(theme.name, 'Version in force', basedOn?.toString(), now?.version.toString());
  },
  onApproved: ({ proposal, content: { theme, basedOn } }) =>
    // A first version scores the imported rows that have no score, whatever their date.
    storeDecision(proposal, THEME_VERSIONS, [
      { key: `${theme.id}\n${theme.version}`, values: { theme, date: basedOn ? undefined : ALWAYS } },
    ]),
  links: ({ proposal, content: { theme, basedOn } }) =>
    basedOn || isBinding(proposal.status)
      ? [
          { title: 'The theme', path: themePath(theme.id) },
          { title: 'Its verdicts', path: verdictsPath(theme.id) },
        ]
      : [],
  isSameMatter: (one, other) => one.theme.id === other.theme.id,
  form: async ({ content: { theme } }) => ({
    path: themePath(themeIds(await loadMarket()).includes(theme.id) ? theme.id : 'new'),
    values: { theme: JSON.stringify(theme) },
  }),
  revocation: { instead: 'An approved version holds at once. To take it back, propose the earlier one again.' },
  task: { vote: 'Approve' },
  registers: { discretion: summaryAsVoted },
};
