// How soon the theme page answers an edit, on 25,000 real descriptions.
import { cookieOf } from '../e2e/actions';
import { Server } from '../e2e/server';
import { shippedVersions } from '../lib/files/shipped-themes';
import { shared } from '../lib/testing/shared';
import { draftOf, type ThemeDraft } from '../lib/workbench/decisions/theme/theme-draft';
import { newCast } from '../lib/workbench/testing/cast';
import { milliseconds, report } from './measure';
import { fetched } from './workspace';

const server = new Server();
try {
  const { status, stderr } = await server.command('import', shared('data/company-descriptions.csv.gz'));
  if (status !== 0) throw new Error(stderr);
  await server.start();
  await server.connect();
  const headers = { cookie: await cookieOf((await newCast()).analyst), 'x-requested-with': 'quorum' };
  const theme = draftOf(shippedVersions('nanotechnology')[1]);
  const preview = (changes: Partial<ThemeDraft>): Promise<number> =>
    milliseconds(() =>
      fetched(`${server.url}/themes/preview?theme=nanotechnology&shown=20`, {
        method: 'POST',
        headers,
        body: JSON.stringify({ ...theme, ...changes }),
      }),
    );
  const each = async <T>(what: string, all: T[], work: (one: T) => Promise<number>): Promise<void> => {
    const times = [];
    for (const one of all) times.push(await work(one));
    report(what, times, `at most ${Math.round(Math.max(...times))} ms`);
  };
  const examples = ['AP2.DE', 'LAR.DE', 'ASME.DE', 'KA8.DE', 'INL.DE', 'AMD.DE', 'TII.DE', 'IFX.DE'];
  report('the first ranking after a start', [await preview({ examples: examples.slice(0, 1) })]);
  await each(
    'an edit of the phrases',
    ['water', 'software', 'bank', 'services', 'mining', 'energy', 'products'],
    (word) =>
      preview({
        examples: examples.slice(0, 1),
        subThemes: [...theme.subThemes, { name: 'More', phrases: [{ any: [word], weight: 6 }] }],
      }),
  );
  await each('a further example', [2, 3, 4, 5, 6, 7, 8], (count) => preview({ examples: examples.slice(0, count) }));
  await each('a search', ['desalination', 'lidar sensors', 'applied', 'water'], (query) =>
    milliseconds(() => fetched(`${server.url}/search?q=${query}`, { headers })),
  );
  await each('the page of its verdicts', [1, 2, 3], () =>
    milliseconds(() => fetched(`${server.url}/themes/nanotechnology/verdicts`, { headers })),
  );
} finally {
  await server.remove();
}
