import * as z from 'zod';
import { isDay } from '../day';
import { dec, HUNDRED, type Dec } from '../decimal';

const NUMBER = /^[+-]?(\d+(\.\d+)?|\.\d+)%?$/;
const NOT_A_NUMBER = 'must be a number such as 250000, 0.045 or 4.5%';

function exactText(value: string | number): string {
  const text = String(value);
  return (text.endsWith('%') ? dec(text.slice(0, -1)).div(HUNDRED) : dec(text)).toFixed();
}

/** An exact decimal, kept as text. `4.5%` and `0.045` are the same. */
export const decimal = z.union([z.number(), z.string().regex(NUMBER, NOT_A_NUMBER)], NOT_A_NUMBER).transform(exactText);

const where = (test: (value: Dec) => boolean, message: string) => decimal.refine((text) => test(dec(text)), message);

export const positive = where((value) => value.gt(0), 'must be above 0');
export const amount = where((value) => value.gte(0), 'must not be negative');
export const share = where((value) => value.gt(0) && value.lte(1), 'must be above 0% and at most 100%, such as 4.5%');
/** A fee, a cost or a spread. One of 100% or more is a percent sign left out. */
export const rate = where((value) => value.abs().lt(1), 'must be below 100%: write 2.5% or 0.025');

export const count = z.int().min(1).max(100_000);
export const dayCount = z.int().min(1).max(2_000);
export const decimals = z.int().min(0).max(20);

const NOT_A_DAY = 'must be a date such as 2019-09-20';
export const day = z
  .string(NOT_A_DAY)
  .regex(/^\d{4}-\d\d-\d\d$/, { error: NOT_A_DAY, abort: true })
  .refine(isDay, NOT_A_DAY);

export const name = z.string().trim().min(1).max(200);
export const id = z
  .string()
  .max(64)
  .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'must be lower-case letters, digits and hyphens');
export const currency = z
  .string()
  .regex(/^[A-Z]{2}[A-Za-z]$/, { error: 'must be a currency code such as USD', abort: true });
export const time = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time such as 09:00');
