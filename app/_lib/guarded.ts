import { forbidden, notFound } from 'next/navigation';
import { cache } from 'react';
import { isDay, type Day } from '@/lib/engine/day';
import { readingsOfDate } from '@/lib/files/tables/dates';
import type { Person } from '@/lib/workbench/base/access';
import { isExpected, type ErrorKind } from '@/lib/workbench/base/errors';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import { viewAgenda } from '@/lib/workbench/views/agenda';
import { requirePerson } from './auth';

export const kindOf = (error: unknown): ErrorKind | undefined =>
  isExpected(error) && 'kind' in error ? (error.kind as ErrorKind) : undefined;

/** Turns a use case's refusal into the page that says so. */
export async function orRefused<T>(view: Promise<T>): Promise<T> {
  try {
    return await view;
  } catch (error) {
    if (kindOf(error) === 'not-found') notFound();
    if (kindOf(error) === 'forbidden') forbidden();
    throw error;
  }
}

/** Calls a use case as the person who is signed in. */
export const asPerson = async <T>(view: (actor: Person) => Promise<T>): Promise<T> =>
  orRefused(requirePerson().then(view));

/** Once for a request, although the navigation and Home both ask. */
export const agenda = cache(() => asPerson((actor) => viewAgenda({ actor })));

export type Query = Promise<Record<string, string | string[] | undefined>>;

export const first = (value: string | string[] | undefined): string | undefined =>
  (Array.isArray(value) ? value[0] : value)?.replaceAll('\0', '');

export function dayIn(value: string | string[] | undefined): Day | undefined {
  const readings = readingsOfDate(first(value) ?? '');
  return readings.length === 1 ? readings[0] : undefined;
}

/** A row's number in an address. Anything else is 0, which no row has. */
export const numberIn = (value: string | null | undefined): number => Number(/^\d{1,9}$/.exec(value ?? '')?.[0] ?? 0);

export interface IndexPageProps {
  params: Promise<{ indexId: string }>;
  searchParams: Query;
}

export interface ReviewPageProps {
  params: Promise<ReviewRef>;
  searchParams: Query;
}

export async function reviewRefOf(params: Promise<ReviewRef>): Promise<ReviewRef> {
  const { indexId, scheduledDay } = await params;
  return isDay(scheduledDay) ? { indexId, scheduledDay } : notFound();
}

export interface ThemePageProps {
  params: Promise<{ themeId: string }>;
  searchParams: Query;
}

/** An imported theme's id can have any character. */
export async function themeIdOf(params: ThemePageProps['params']): Promise<string> {
  const { themeId } = await params;
  try {
    return decodeURIComponent(themeId);
  } catch {
    return themeId;
  }
}
