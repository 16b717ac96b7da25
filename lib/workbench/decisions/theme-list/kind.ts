import { z } from 'zod';
import { verdictsPath } from '../../../wording/paths';
import { describeVerdict } from '../../../wording/themes';
import { differing, type Kind } from '../../deciding/kind';
import { storeDecision } from '../../deciding/store-decision';
import { THEME_VERDICTS } from '../../record/market/decided-rows';
import { ALWAYS } from '../../record/market/decided-themes';
import { maybeText, text } from '../../record/shapes';
import { indicesOn } from '../../record/themes/stored-themes';
import { themeDesk } from '../relevance/desks';
import { queueAt } from '../relevance/queue';
import { signedRows } from '../relevance/signed-rows';
import { storedVerdict, THEME_LIST, type Verdict } from '../relevance/verdicts';

const listContent = z.object({
  themeId: text,
  day: text,
  /** No index is on the theme yet, so the verdicts hold for the whole past too, for back-tests. */
  reachesBack: z.boolean(),
  /** The last assessment in it. */
  upTo: z.int(),
  verdicts: z.array(storedVerdict.and(z.object({ score: maybeText }))),
});

export type ListContent = z.output<typeof listContent>;

/** The sign-off of verdicts that were given on a theme's own page. */
export const themeListKind: Kind<ListContent> = {
  name: THEME_LIST,
  content: listContent,
  decidedBy: 'one-member',
  links: ({ content }) => [{ title: 'Each verdict with its passages', path: verdictsPath(content.themeId) }],
  async differences({ content: { themeId, verdicts, reachesBack } }) {
    const { entries, theme } = await queueAt(await themeDesk(themeId), {
      also: verdicts.map(({ securityId }) => securityId),
    });
    const byId = new Map(entries.map((entry) => [entry.id, entry]));
    const said = (verdict?: Verdict): string | undefined => verdict && `${describeVerdict(verdict)}: ${verdict.reason}`;
    return [
      ...verdicts.flatMap((was) => {
        const { name = was.securityId, verdict, evidenceHash } = byId.get(was.securityId) ?? {};
        return differing(
          name,
          'Verdict',
          said(was),
          evidenceHash === was.evidenceHash ? said(verdict) : 'open, on new evidence',
        );
      }),
      ...differing(
        theme.name,
        'Indices on it',
        'none',
        reachesBack && (await indicesOn(themeId)).length > 0 ? 'some' : 'none',
      ),
    ];
  },
  onApproved: ({ proposal, content: { themeId: theme, day, reachesBack, upTo, verdicts } }) =>
    storeDecision(
      proposal,
      THEME_VERDICTS,
      signedRows(verdicts, reachesBack ? [ALWAYS, day] : [day], { theme, judged: day, upTo }),
    ),
  isSameMatter: (one, other) => one.themeId === other.themeId,
  form: async ({ content }) => ({ path: verdictsPath(content.themeId) }),
  revocation: { instead: 'Signed-off verdicts hold at once. To take one back, give another and have that signed off.' },
  task: { vote: 'Sign off' },
  // Each verdict has a line of its own in the register.
  registers: {},
};
