import { cached } from '../../../engine/collections';
import type { Described } from '../../../themes/universe';
import { bestMatches, type Choice } from '../../../wording/choices';
import type { Universe } from '../../record/themes/stored-universe';

const choices = new WeakMap<Universe, (Choice & { company: Described })[]>();

export const choicesIn = (universe: Universe): readonly (Choice & { company: Described })[] =>
  cached(choices, universe, () =>
    universe.companies.map((company) => ({
      id: company.id,
      name: company.name,
      note: company.id,
      codes: company.id,
      company,
    })),
  );

export const wordsIn = (query: string): string[] => (query.match(/[\p{L}\p{N}]+/gu) ?? []).slice(0, 8);

/** For each word of a query: where a text has a word that begins so. */
export const patternsOf = (query: string): RegExp[] =>
  wordsIn(query).map((word) => new RegExp(`(?<![A-Za-z0-9])${word}`, 'i'));

/** Those whose description has all the words of a query, the ones that have them as a phrase first. */
export function describedWith({ companies }: Universe, query: string, most: number): Described[] {
  const [patterns, phrase] = [patternsOf(query), query.trim().toLowerCase()];
  if (phrase.length < 3 || patterns.length === 0) return [];
  return companies
    .filter(({ description }) => description && patterns.every((pattern) => pattern.test(description)))
    .map((company) => ({ company, at: (company.description ?? '').toLowerCase().indexOf(phrase) >>> 0 }))
    .sort((a, b) => a.at - b.at)
    .slice(0, most)
    .map(({ company }) => company);
}

/** By name or id, and then by description. */
export function companiesFor(
  universe: Universe,
  query: string,
  most: number,
  without: ReadonlySet<string>,
): Described[] {
  if (!query.trim()) return [];
  const named = bestMatches(choicesIn(universe), query)
    .slice(0, most + without.size)
    .map(({ company }) => company);
  return [...new Set([...named, ...describedWith(universe, query, most + without.size)])]
    .filter(({ id }) => !without.has(id))
    .slice(0, most);
}
