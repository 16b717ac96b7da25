import type { Theme } from '../../../themes/theme';
import { formatNumber, listed, plural } from '../../../wording/format';
import type { Sheet, SheetTable } from '../../../wording/sheet';
import { authorize, type Person } from '../../base/access';
import { latestDay } from '../../base/clock';
import { change, db } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { propose } from '../../deciding/propose';
import { loadMarket } from '../../record/market/load-market';
import { indicesOn, themeIds, themeInForce } from '../../record/themes/stored-themes';
import { universeOf, type Universe } from '../../record/themes/stored-universe';
import { themeKind } from './kind';
import { draftOf, themeFrom } from './theme-draft';

/** The addresses of other pages. */
const TAKEN = ['new', 'preview'];

const idOf = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 40);

/** Each phrase with its terms. */
const linesIn = (theme: Theme | undefined): Map<string, string> =>
  new Map([
    ...(theme
      ? ([
          ['The name', theme.name],
          ['The threshold', String(theme.threshold)],
          ['A verdict falls due after', plural(draftOf(theme).dueAfterMonths, 'month')],
        ] as const)
      : []),
    ...(theme?.subThemes ?? []).flatMap(({ name, phrases }) =>
      phrases.flatMap((phrase) =>
        phrase.any.map(
          (words) =>
            [
              `“${words}”${phrase.with ? `, with ${listed(phrase.with, 'or')}` : ''}`,
              `Weight ${phrase.weight}, under ${name}`,
            ] as const,
        ),
      ),
    ),
    ...(theme?.exclusions ?? []).map((words) => [`Not in “${words}”`, 'Excluded'] as const),
  ]);

async function sheetOf(theme: Theme, was: Theme | undefined, universe: Universe): Promise<Sheet> {
  const queued = async (each?: Theme) =>
    new Map(
      (each ? await universe.ranking(each) : []).flatMap((line) =>
        each && line.score >= each.threshold ? [[line.company.id, line]] : [],
      ),
    );
  const [before, after] = [await queued(was), await queued(theme)];
  const moves = [
    ...[...after.values()].flatMap(({ company, score }) =>
      before.has(company.id) ? [] : { name: company.name, move: 'Enters', score: score.toFixed(1) },
    ),
    ...[...before.values()].flatMap(({ company, score }) =>
      after.has(company.id) ? [] : { name: company.name, move: 'Leaves', score: score.toFixed(1) },
    ),
  ];
  const examples = (each?: Theme): [string, string][] =>
    (each?.examples ?? []).map((id) => [universe.byId.get(id)?.name ?? id, 'An example']);
  const [earlier, later] = [was, theme].map((each) => new Map([...linesIn(each), ...examples(each)]));
  const changes = [...new Set([...later.keys(), ...earlier.keys()])].flatMap((what) =>
    earlier.get(what) === later.get(what) ? [] : { what, was: earlier.get(what), now: later.get(what) },
  );
  if (changes.length === 0) throw invalid('That is the theme as it is. Change something first.');
  const tables: SheetTable[] = [
    {
      title: was ? 'What changes' : 'The theme',
      columns: [
        { key: 'what', header: 'Phrase or setting', kind: 'prose' },
        ...(was ? [{ key: 'was', header: 'Was', kind: 'prose' as const }] : []),
        { key: 'now', header: 'Will be', kind: 'prose', main: true },
      ],
      rows: changes,
    },
    {
      title: 'Who enters or leaves the queue',
      hint: 'By their descriptions. One that leaves has the score that it had.',
      columns: [
        { key: 'name', header: 'Company' },
        { key: 'move', header: 'Change', main: true },
        { key: 'score', header: 'Score', kind: 'number', decimals: 1 },
      ],
      rows: moves,
    },
  ];
  const indices = (await indicesOn(theme.id)).map(({ rulebook }) => `the ${rulebook.name}`);
  return {
    summary: `Version ${theme.version} of the theme “${theme.name}” puts ${plural(after.size, 'company', 'companies')} before an analyst${was ? `, where version ${was.version} puts ${formatNumber(before.size)}` : ''}. Rulebooks name it ${theme.id}.`,
    warnings: [
      ...(indices.length > 0
        ? [
            `It holds for each review of ${listed(indices)} that opens from now on, and changes any rank by theme score. An open review keeps its version.`,
          ]
        : []),
      ...(after.size === 0 ? ['No description reaches its threshold.'] : []),
    ],
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}

interface Proposing {
  actor: Person;
  /** None for a new theme, whose id is made from its name. */
  themeId?: string;
  /** As JSON. */
  draft: string;
  basedOn?: number;
  note?: string;
  follows?: string;
}

/** Asks a second person to approve a theme, or its next version. Returns the proposal's id. */
export async function proposeTheme({ actor, themeId, draft, basedOn, note, follows }: Proposing): Promise<string> {
  authorize(actor, 'assess relevance');
  const stored = await loadMarket();
  const [{ name }, universe] = [themeFrom(draft, '', 1), universeOf(stored)];
  const id = themeId ?? idOf(name);
  if (!idOf(name)) throw invalid('Give the theme a name, with some Latin letters or digits in it.');
  if (!themeId && [...TAKEN, ...themeIds(stored)].includes(id))
    throw invalid(`There is a theme or a page called ${id} already. Change that theme, or choose another name.`);
  if (themeId && !themeIds(stored).includes(id)) throw notFound('There is no such theme.');
  const was = await themeInForce(stored, id);
  if (was?.version !== basedOn)
    throw conflict(
      `Version ${was?.version} has been approved since you began. Load the page again, and make your changes to that.`,
    );
  const theme = themeFrom(draft, id, (basedOn ?? 0) + 1);
  if (theme.subThemes.length === 0) throw invalid('Give at least one phrase.');
  const stranger = theme.examples?.find((example) => !universe.byId.has(example));
  if (stranger) throw invalid(`There is no company with the id ${stranger}. Take it out of the examples.`);
  // Before the change, since it ranks the whole universe.
  const sheet = await sheetOf(theme, was, universe);
  return change(async () => {
    const rival = await db().proposal.findFirst({
      where: {
        kind: themeKind.name,
        status: 'submitted',
        submissions: { some: { authorId: actor.id, content: { path: ['theme', 'id'], equals: id } } },
      },
    });
    const title = `The theme “${name}”, version ${theme.version}`;
    return propose(
      actor,
      {
        kind: themeKind,
        title,
        day: await latestDay(),
        content: { theme, basedOn },
        sheet,
      },
      { note, follows: follows ?? rival?.id },
    );
  });
}
