import type { Day } from '../day';
import { CalculationError } from '../errors';
import { isBasket } from './kind';
import type { Rulebook, Underlying } from './schema';
import type { Variant } from './variants';

/** A rulebook with those of the indices that it is built on. */
export interface RulebookFamily {
  readonly rulebook: Rulebook;
  /** Each comes after those that it needs itself. */
  readonly dependencies: readonly Rulebook[];
}

export function underlyingsOf(rulebook: Rulebook): Underlying[] {
  if (isBasket(rulebook)) return [];
  return rulebook.kind === 'long-short'
    ? rulebook.legs.map((leg) => leg.underlying)
    : rulebook.underlying
      ? [rulebook.underlying]
      : [];
}

export const underlyingIndices = (rulebook: Rulebook): Extract<Underlying, { index: string }>[] =>
  underlyingsOf(rulebook).filter((underlying) => 'index' in underlying);

export function memberOf({ dependencies, rulebook }: RulebookFamily, id: string): Rulebook {
  const found = dependencies.find((dependency) => dependency.id === id);
  if (found) return found;
  throw new CalculationError(`the rulebook of ${id} is missing`, 'Pass it among the dependencies', {
    index: rulebook.id,
  });
}

/** The theme that a basket selects from, if it has one. */
export const themeOf = (rulebook: Rulebook): string | undefined =>
  rulebook.kind === 'basket' ? rulebook.selection.screens.find((screen) => screen.type === 'theme')?.theme : undefined;

/** An overlay has one level a day, which is filed under this name. */
export const ONLY_VARIANT = 'ER';
/** A variant in a further currency is filed as both, such as GTR-EUR. */
export type LevelKind = Variant | `${Variant}-${string}` | typeof ONLY_VARIANT;

export function partsOfKind(kind: LevelKind): { variant?: Variant; currency?: string } {
  const [variant, currency] = kind.split('-') as [Variant, string?];
  return kind === ONLY_VARIANT ? {} : { variant, currency };
}

export const currencyOfKind = (rulebook: Rulebook, kind: LevelKind): string =>
  partsOfKind(kind).currency ?? rulebook.currency;

export const variantsOf = (rulebook: Rulebook): LevelKind[] =>
  isBasket(rulebook)
    ? [
        ...rulebook.variants,
        ...(rulebook.currencies ?? []).flatMap((currency) =>
          rulebook.variants.map((variant) => `${variant}-${currency}` as const),
        ),
      ]
    : [ONLY_VARIANT];

/** The variant that was asked for, where the index has it; otherwise its first. */
export function variantOrFirst(rulebook: Rulebook, wanted: string | undefined): LevelKind {
  const variants = variantsOf(rulebook);
  return variants.find((each) => each === wanted) ?? variants[0];
}

/**
 * Moves the start date. A long-short index's legs start when it does. A volatility target's underlying
 * keeps its own start, because it needs history before the first day.
 */
export function startingOn(family: RulebookFamily, date: Day = family.rulebook.start.date): RulebookFamily {
  const moved = new Set([family.rulebook.id]);
  const move = (rulebook: Rulebook): Rulebook => {
    if (!moved.has(rulebook.id)) return rulebook;
    if (rulebook.kind === 'long-short') for (const { index } of underlyingIndices(rulebook)) moved.add(index);
    return { ...rulebook, start: { ...rulebook.start, date } };
  };
  const rulebook = move(family.rulebook);
  return { rulebook, dependencies: family.dependencies.toReversed().map(move).reverse() };
}

export const isLevelKind = (text: unknown): text is LevelKind => typeof text === 'string' && LEVEL_KIND.test(text);

export const LEVEL_KIND = /^(ER|(PR|NTR|GTR)(-[A-Z]{3})?)$/;

export const kindOfLevels = ({ variant, currency }: { variant: Variant; currency?: string }): LevelKind =>
  currency ? `${variant}-${currency}` : variant;
