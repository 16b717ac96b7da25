import type { Day } from './day';

/** The data or the rules stop a calculation. The message names the index, the day, the security and the remedy. */
export class CalculationError extends Error {
  override readonly name = 'CalculationError';

  constructor(
    readonly problem: string,
    readonly remedy: string,
    readonly where: { index?: string; day?: Day; security?: string } = {},
  ) {
    const place = [where.index, where.day && `on ${where.day}`, where.security && `for ${where.security}`];
    const prefix = place.filter(Boolean).join(' ');
    super(`${prefix ? `${prefix}: ` : ''}${problem}. ${remedy}.`);
  }
}

/** Runs `work`, and adds what is known here about the place to any calculation error from deeper down. */
export function locating<T>(where: CalculationError['where'], work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CalculationError)) throw error;
    throw new CalculationError(error.problem, error.remedy, { ...where, ...error.where });
  }
}
