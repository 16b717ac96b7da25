// The floors of docs/architecture.md, from the top down. Each may import only those after it; names in one list are peers.
const LIB = ['cli', 'demo', 'workbench', 'quality', 'files', ['themes', 'wording'], 'engine'];
const WORKBENCH = ['jobs', 'views', 'running', 'kinds', 'decisions', 'deciding', 'people', 'record', 'base'];

const ladder = (root, floors) =>
  floors.flatMap((floor, i) =>
    [floor].flat().map((name) => ({
      name: `floor-of-${name}`,
      comment: 'A floor imports only those beneath it: see docs/architecture.md.',
      severity: 'error',
      from: { path: `^${root}/${name}/` },
      to: { path: `^${root}/`, pathNot: `^${root}/(${[name, 'generated', ...floors.slice(i + 1).flat()].join('|')})/` },
    })),
  );

/** What is on no floor would escape the ladder. */
const onAFloor = (root, floors) => ({
  name: 'on-no-floor',
  severity: 'error',
  from: { path: `^${root}/`, pathNot: `^${root}/(${floors.flat().join('|')})/` },
  to: {},
});

export default {
  forbidden: [
    { name: 'circle-of-files', severity: 'error', from: {}, to: { circular: true } },
    { name: 'circle-of-folders', severity: 'error', scope: 'folder', from: {}, to: { circular: true } },
    ...ladder('lib', LIB),
    ...ladder('lib/workbench', WORKBENCH),
    {
      name: 'guard-uses-what-it-checks',
      severity: 'error',
      from: { path: '^lib/quality/guard/' },
      to: {
        path: '^lib/engine/(basket/|overlay/|calculat|market/(pricing|action-terms))',
        dependencyTypesNot: ['type-only'],
      },
    },
    onAFloor('lib', LIB),
    onAFloor('lib/workbench', WORKBENCH),
  ],
  options: {
    includeOnly: '^lib/',
    exclude: ['\\.test\\.ts$', '/testing/', '/generated/', '/assembly/'],
    // Type imports count too.
    tsPreCompilationDeps: true,
  },
};
