'use client';

import { createContext, use } from 'react';
import type { Shape } from '@/lib/files/rulebooks/form-shape';
import { capitalised } from '@/lib/wording/format';
import { fieldName } from '@/lib/wording/rule-changes';
import type { DraftView } from '@/lib/workbench/decisions/rulebook/drafts';
import type { DraftCheck } from '@/lib/workbench/views/indices/preview-draft';
import type { FieldPath, Typed } from './yaml-draft';

interface EditingState extends Pick<DraftView, 'data' | 'others' | 'name'> {
  tree: Typed;
  shape: Shape;
  problems: DraftCheck['problems'];
  set(path: FieldPath, value: Typed): void;
}

export const Editing = createContext<EditingState | undefined>(undefined);

export const useEditing = (): EditingState => use(Editing) as EditingState;

/** `weighting.limits.0` as its steps. */
export const pathOf = (at: string): FieldPath =>
  at.split('.').map((step) => (/^\d+$/.test(step) ? Number(step) : step));

export const valueAt = (tree: Typed, path: FieldPath): Typed =>
  path.reduce<Typed>(
    (part, step) => (typeof part === 'object' ? (Reflect.get(part, step) as Typed) : undefined),
    tree,
  ) ?? undefined;

export const isWithin = (field: string, name: string): boolean =>
  field === name || ['.', '['].some((next) => field.startsWith(name + next));

/** What is wrong with exactly this field, or with anything in it. */
export function useError(path: FieldPath, within = false): string | undefined {
  const name = fieldName(path);
  const found = useEditing().problems.find(({ field = '' }) => (within ? isWithin(field, name) : field === name));
  const message = found?.message.slice(found.field?.length).trim();
  return message && (message.startsWith('is missing') ? 'This is missing.' : `${capitalised(message)}.`);
}

interface Part {
  value: Typed;
  /** Empty unless it is a single value. */
  text: string;
  put(value: Typed): void;
  /** For its control. */
  marks: { error?: string; 'data-field': string };
}

export function usePart(at: string, within = false): Part {
  const { tree, set } = useEditing();
  const path = pathOf(at);
  const value = valueAt(tree, path);
  return {
    value,
    text: typeof value === 'string' ? value : '',
    put: (next) => set(path, next),
    marks: { error: useError(path, within), 'data-field': fieldName(path) },
  };
}
