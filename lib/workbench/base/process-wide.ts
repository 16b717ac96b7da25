/** One value for the process, although the web server loads this module once for pages and once for routes. */
export function processWide<T>(name: string, make: () => T): T {
  const all = globalThis as unknown as Record<symbol, T | undefined>;
  return (all[Symbol.for(`quorum.${name}`)] ??= make());
}

/** Where a process has threads for heavy work, `run` hands them a serialised task and gives its serialised outcome. */
export const threads = processWide<{ run?(task: Buffer): Promise<Uint8Array> }>('threads', () => ({}));
