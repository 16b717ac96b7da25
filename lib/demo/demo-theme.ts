import { addMonths, type Day } from '../engine/day';
import { fileOfRows } from '../files/tables/templates';
import { assessCompany } from '../workbench/decisions/relevance/assess';
import { themeDesk } from '../workbench/decisions/relevance/desks';
import { queueAt } from '../workbench/decisions/relevance/queue';
import { proposeTheme } from '../workbench/decisions/theme/propose-theme';
import type { ThemeDraft } from '../workbench/decisions/theme/theme-draft';
import { proposeList } from '../workbench/decisions/theme-list/propose-list';
import { importMarket } from '../workbench/running/imports/import-market';
import { approve, type Cast } from './decide-review';

const UNPRICED = {
  'Aquavela Membranes':
    'makes reverse osmosis membranes for desalination and water treatment. It also sells filter housings',
  'Brindlemere Meters': 'makes smart water meters and leak detection systems for drinking water networks',
  'Corrowen Process': 'builds wastewater treatment plants for towns. It also runs sludge dryers',
  'Dunsarrow Flow': 'makes pumps, valves and leak detection sensors for municipal networks',
  'Elverlyn Purity': 'sells ultraviolet lamps and membranes that disinfect drinking water',
};

const THEME: Omit<ThemeDraft, 'examples'> = {
  name: 'Water technology',
  threshold: 10,
  dueAfterMonths: 12,
  subThemes: [
    {
      name: 'Treatment',
      phrases: [
        { any: ['water treatment', 'wastewater', 'desalination', 'reverse osmosis'], weight: 9 },
        { any: ['filter', 'membrane'], with: ['water'], weight: 6 },
      ],
    },
    { name: 'Networks', phrases: [{ any: ['drinking water', 'water meter'], weight: 8 }] },
  ],
  exclusions: ['mineral water'],
};

/** Companies that have only a description. */
export async function importIdeas({ analyst: actor }: Cast, today: Day): Promise<void> {
  const rows = Object.entries(UNPRICED).map(([name, business], i) => ({
    id: `IDEA${i + 1}`,
    name,
    date: addMonths(today, -3),
    description: `${name} ${business}. It is an invented company.`,
  }));
  await importMarket({
    actor,
    source: 'the demo generator (invented data)',
    files: [fileOfRows('descriptions', rows)],
  });
}

/** A theme of the workspace's own that no index is on yet. Most of its verdicts are signed off, and two are open. */
export async function startTheme(cast: Cast): Promise<void> {
  const actor = cast.analyst;
  await approve(
    cast,
    await proposeTheme({ actor, draft: JSON.stringify({ ...THEME, examples: ['IDEA1', 'IDEA2', 'IDEA3'] }) }),
  );
  const themeId = 'water-technology';
  const { entries } = await queueAt(await themeDesk(themeId));
  for (const { id, unpriced } of entries.slice(0, -2))
    await assessCompany({
      actor,
      themeId,
      securityId: id,
      relevant: true,
      reason: unpriced ? 'Water is its whole business.' : 'Water is one of its two businesses.',
      exposure: { tier: unpriced ? 'pure play' : 'quasi play' },
    });
  await approve(cast, await proposeList({ actor, themeId }));
}
