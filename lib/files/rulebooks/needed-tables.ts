import { themeOf, type RulebookFamily } from '../../engine/rulebook/family';
import { isBasket, type Rulebook } from '../../engine/rulebook/schema';
import type { TableName } from '../tables/definitions';

function tablesOf(rulebook: Rulebook): TableName[] {
  if (!isBasket(rulebook)) return ['series', 'holidays'];
  const always: TableName[] = ['securities', 'prices', 'actions', 'fx', 'withholding', 'holidays'];
  if (rulebook.kind === 'committee-list') return [...always, 'compositions'];

  const { selection, weighting } = rulebook;
  const screens = [...selection.screens, ...weighting.caps.flatMap(({ unless }) => unless ?? [])].map(
    ({ type }) => type,
  );
  const when = (condition: unknown, ...tables: TableName[]): TableName[] => (condition ? tables : []);
  return [
    ...always,
    'shares',
    ...when(themeOf(rulebook) ?? screens.includes('theme'), 'themes'),
    ...when(screens.includes('list'), 'lists'),
    ...when(screens.includes('country'), 'country_groups'),
    ...when(selection.rank?.by === 'factors', 'fundamentals', 'series'),
  ];
}

/** The tables that a calculation may read. The others are not opened, so their size and their faults cost nothing. */
export const neededTables = ({ rulebook, dependencies }: RulebookFamily): TableName[] => [
  ...new Set([rulebook, ...dependencies].flatMap(tablesOf)),
];
