/** Whether it has the form of an ISIN, and its last digit checks the others (ISO 6166). */
export function isIsin(text: string): boolean {
  if (!/^[A-Z]{2}[A-Z0-9]{9}\d$/.test(text)) return false;
  const digits = [...[...text].map((char) => parseInt(char, 36)).join('')].reverse().map(Number);
  return (
    digits.reduce((total, digit, i) => total + (i % 2 === 0 ? digit : 2 * digit - (digit > 4 ? 9 : 0)), 0) % 10 === 0
  );
}

export const NOT_AN_ISIN = 'is not an ISIN: its length or its check digit is wrong. Check it for a typing error';
