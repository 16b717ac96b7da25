import * as z from 'zod';
import { dec, type Dec } from './decimal';

/** A result as JSON holds it: every decimal is its exact text. */
export type Stored<T> = T extends Dec ? string : T extends object ? { [K in keyof T]: Stored<T[K]> } : T;

export const store = <T>(value: T): Stored<T> => JSON.parse(JSON.stringify(value)) as Stored<T>;

export const storedDecimal = z.string().transform((text) => dec(text));
