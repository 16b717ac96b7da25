import { listed, plural } from './format';

interface Judged {
  verdict?: { relevant: boolean; category?: string; carriedOver: boolean };
  last?: { relevant: boolean; category?: string };
}

/** What a signer should look at, the most telling first. A verdict that is carried over is none of them. */
const NEWS = ['Changed', 'New', 'Judged anew'] as const;

export function newsOf({ verdict, last }: Judged): (typeof NEWS)[number] | undefined {
  if (!verdict || verdict.carriedOver) return undefined;
  if (!last) return 'New';
  return verdict.relevant !== last.relevant || verdict.category !== last.category ? 'Changed' : 'Judged anew';
}

export function newsFirst<Entry extends Judged>(entries: readonly Entry[]): Entry[] {
  const rank = (entry: Entry): number => [...NEWS, undefined].indexOf(newsOf(entry));
  return entries.toSorted((a, b) => rank(a) - rank(b));
}

export function describeNews(entries: readonly Judged[]): string {
  const count = (news: ReturnType<typeof newsOf>): number =>
    entries.filter((entry) => entry.verdict && newsOf(entry) === news).length;
  const parts = NEWS.flatMap((news) => (count(news) > 0 ? `${count(news)} ${news.toLowerCase()}` : []));
  const carried = `${plural(count(undefined), 'verdict is', 'verdicts are')} carried over unchanged`;
  return parts.length > 0 ? `Listed first: ${listed(parts)}. ${carried}.` : `${carried}, and nothing is new.`;
}
