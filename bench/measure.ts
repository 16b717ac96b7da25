export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function milliseconds(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export const report = (what: string, times: number[], more = ''): void =>
  console.log(`${what}: ${Math.round(median(times))} ms (median of ${times.length})${more && `, ${more}`}`);

export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
