import { isDay } from '../engine/day';
import { dec } from '../engine/decimal';
import { ACTION_TYPES } from '../engine/market/rows';
import type { Rulebook } from '../engine/rulebook/schema';
import type { RuleChange } from './announcements/facts';
import { PHRASEBOOKS } from './announcements/layout';
import { capitalised, listed } from './format';
import { inEach, LANGUAGES, NOTATIONS, type Language } from './language';
import { asRuleChange, changedParts, isNested } from './rule-changes';
import { CHOICE_TERMS, FIELD_TERMS, type Term } from './rule-terms';
// A change of rules in plain words, for any field and in each language.

const inLanguage = (term: Term | undefined, language: Language): string | undefined =>
  term?.[LANGUAGES.indexOf(language)];

const namesIn = (path: readonly PropertyKey[]): string[] => path.filter((key) => typeof key === 'string');

/** The fields whose keys are their author's own names. */
const NAMED = ['fees', 'factors'];
/** The fields that hold their author's own text. */
const FREE = [
  'id',
  'name',
  'description',
  'owner',
  'title',
  'theme',
  'list',
  'in',
  'notIn',
  'perCategory',
  'series',
  'index',
  'compositions',
  'field',
  'currencies',
  'wkn',
];

export function fieldTerm(path: readonly PropertyKey[], language: Language): string | undefined {
  const [key = '', parent = ''] = namesIn(path).reverse();
  return NAMED.includes(parent) ? key : inLanguage(FIELD_TERMS[`${parent}.${key}`] ?? FIELD_TERMS[key], language);
}

export function choiceTerm(key: string, value: string, language: Language): string | undefined {
  const action = ACTION_TYPES.find((type) => type === value);
  return action
    ? PHRASEBOOKS[language].actions[action]
    : inLanguage(CHOICE_TERMS[`${key}=${value}`] ?? CHOICE_TERMS[value], language);
}

function valueInWords(path: readonly PropertyKey[], value: unknown, language: Language): string | undefined {
  const { day, number, percent, month } = NOTATIONS[language];
  if (Array.isArray(value))
    return (
      value.map((item, i) => valueInWords([...path, i], item, language)).join(value.some(isNested) ? '; ' : ', ') ||
      undefined
    );
  if (isNested(value)) {
    const parts = Object.entries(value).flatMap(([key, each]) => {
      const words = valueInWords([...path, key], each, language);
      return words === undefined ? [] : [fieldTerm([...path, key], language), words].filter(Boolean).join(' ');
    });
    return parts.join(', ');
  }
  if (value === undefined) return undefined;
  const [key = '', text] = [namesIn(path).at(-1), String(value)];
  if (FREE.includes(key)) return text;
  if ((key === 'months' || key === 'reweightMonths') && typeof path.at(-1) === 'number') return month(Number(value));
  if (isDay(text)) return day(text);
  if (/^-?[\d.]+%$/.test(text)) return percent(dec(text.slice(0, -1)).div(100));
  return choiceTerm(key, text, language) ?? (/^-?[\d.]+$/.test(text) ? number(text) : text);
}

/** Such as "Weighting: cap on a component's weight". An item of a list goes by its type, or else by its place. */
export function ruleName(rulebook: Rulebook, path: readonly PropertyKey[], language: Language): string {
  const terms: string[] = [];
  let part: unknown = rulebook;
  for (const [i, key] of path.entries()) {
    const siblings = Array.isArray(part) ? part.length : 0;
    part = Reflect.get(Object(part), key);
    const type: unknown = Reflect.get(Object(part), 'type');
    if (typeof key !== 'number') terms.push(fieldTerm(path.slice(0, i + 1), language) ?? String(key));
    else if (typeof type === 'string') terms.splice(-1, 1, choiceTerm('type', type, language) ?? type);
    else if (siblings > 1) terms.push(`${terms.pop()} ${key + 1}`);
  }
  const [first = '', ...rest] = terms.filter(Boolean);
  return capitalised(rest.length > 0 ? `${first}: ${rest.join(', ')}` : first);
}

/** What an announcement, and each screen, says has changed. */
export const wordedChanges = (was: Rulebook, now: Rulebook): RuleChange[] =>
  changedParts(was, now).map((part) => ({
    ...asRuleChange(part),
    words: inEach((language) => {
      const type = (value: unknown): unknown => Reflect.get(Object(value), 'type');
      const path =
        type(part.was) === type(part.now) || typeof part.path.at(-1) !== 'number' ? part.path : part.path.slice(0, -1);
      return {
        rule: ruleName(now, path, language),
        was: valueInWords(path, part.was, language),
        now: valueInWords(path, part.now, language),
      };
    }),
  }));

/** The description is free text, so it does not follow the rules that it describes. */
export function descriptionHint(was: Rulebook, now: Rulebook): { text: string; isStale: boolean } | undefined {
  const { description } = now;
  const changes = wordedChanges(was, now);
  if (!description || description !== was.description || changes.length === 0) return undefined;
  const figures: string[] = description.match(/\d+([.,]\d+)*%?/g) ?? [];
  const stale = changes.flatMap(({ words }) => words?.en.was ?? []).filter((value) => figures.includes(value));
  return {
    isStale: stale.length > 0,
    text: `The description ${stale.length > 0 ? `still gives ${listed(stale)}` : 'stays as it is'}: “${description}” The public reads it beside the rules, so edit the draft if it no longer holds.`,
  };
}
