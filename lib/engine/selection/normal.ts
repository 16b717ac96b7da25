const density = (x: number): number => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/**
 * The standard normal distribution function, to about 13 digits even far out in the tail. The usual short
 * approximations have 7, which is too few to order two close distances to default the same way everywhere.
 */
export function normalCdf(x: number): number {
  // From here the tail is too small to show beside 1.
  if (x > 8.5) return 1;
  if (x > 3) return 1 - normalCdf(-x);
  if (x < -3) {
    // Laplace's continued fraction for the tail.
    let rest = -x;
    // It converges the faster the further out it is.
    for (let n = x < -6 ? 24 : x < -4.5 ? 40 : 80; n >= 1; n--) rest = -x + n / rest;
    return density(x) / rest;
  }
  let sum = x;
  for (let term = x, n = 3; Math.abs(term) > 1e-17 * Math.abs(sum); n += 2) sum += term *= (x * x) / n;
  return 0.5 + density(x) * sum;
}
