import type { z } from 'zod';
import { fieldName } from '../../wording/rule-changes';
import type { Problem } from '../input-error';
import type { Path, YamlSource } from './yaml-source';

const EXPECTED: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  array: 'a list',
  object: 'a set of fields',
  record: 'a set of fields',
};

/** Plain words for the schema's own complaints. */
export const plainWords: z.core.$ZodErrorMap = (issue) => {
  const oneOf = (values: readonly unknown[]): string =>
    `must be ${values.length > 1 ? 'one of ' : ''}${values.join(', ')}`;
  if (issue.code === 'invalid_type') return `must be ${EXPECTED[issue.expected] ?? issue.expected}`;
  if (issue.code === 'invalid_value') return oneOf(issue.values);
  if (issue.code === 'invalid_union' && Array.isArray(issue.options)) return oneOf(issue.options);
  // Its own words would be the regular expression.
  if (issue.code === 'invalid_format') return 'is not written as this field needs it';
  if (issue.code === 'too_small')
    return issue.origin === 'number' ? `must be at least ${issue.minimum}` : 'must not be empty';
  if (issue.code === 'too_big') return issue.origin === 'number' ? `must be at most ${issue.maximum}` : 'is too long';
  return undefined;
};

/** Puts a message on the line that sets the field, in whichever file of an `extends` chain that is. */
export function problemAt(sources: readonly YamlSource[], path: Path, message: string): Problem {
  const places = sources.map((source) => ({ file: source.file, ...source.locate(path) }));
  const { file, line } = places.reduce((best, place) => (place.depth > best.depth ? place : best));
  const field = fieldName(path);
  return { file, unit: 'line', row: line, field, message: `${field || 'the rulebook'} ${message}` };
}

export function schemaProblems(
  issues: readonly z.core.$ZodIssue[],
  content: unknown,
  sources: readonly YamlSource[],
): Problem[] {
  const valueAt = (path: Path): unknown =>
    path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], content);
  return issues.flatMap((issue) => {
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) =>
        problemAt(sources, [...issue.path, key], 'is not a known field. Check its spelling and indentation'),
      );
    }
    const missing = issue.code !== 'custom' && valueAt(issue.path) === undefined;
    // A missing id or name is the file's own to give, although the one that it extends has one.
    const blamed = missing && issue.path.length === 1 ? sources.slice(0, 1) : sources;
    return problemAt(blamed, issue.path, missing ? `is missing: it ${issue.message}` : issue.message);
  });
}
