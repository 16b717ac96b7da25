import { toCsv } from '../files/csv-out';
import { InputError } from '../files/input-error';
import { readMarketFolder } from '../files/market-folder';
import { readTexts } from '../themes/corpus';
import { likenessTo } from '../themes/likeness';
import { universeOn } from '../themes/universe';
import { print, UsageError } from './options';
import { folderOptions, type FormatFlags } from './reading-flags';

export interface SimilarFlags extends FormatFlags {
  data: string;
  like: string;
  count: number;
}

export async function similar(flags: SimilarFlags): Promise<void> {
  const ids = flags.like
    .split(',')
    .map((id) => id.trim())
    .filter(Boolean);
  if (ids.length === 0) throw new UsageError('Give at least one id with --like.');
  const companies = universeOn(
    await readMarketFolder(flags.data, { ...folderOptions(flags), only: ['securities', 'descriptions', 'tickers'] }),
  );
  const problems = ids.flatMap((value) => {
    const company = companies.find(({ id }) => id === value);
    if (company?.description) return [];
    return {
      file: '--like',
      value,
      message: company
        ? 'has no description. Give it one, or leave it out'
        : `is not among the securities or the descriptions in ${flags.data}. Correct the id`,
    };
  });
  if (problems.length > 0) throw new InputError(problems);
  const { neighbours } = await likenessTo(ids, await readTexts(companies), flags.count);
  print(
    toCsv([
      ['id', 'name', 'score'],
      ...neighbours.map(({ company: { id, name }, score }) => [id, name, score.toFixed(2)]),
    ]),
  );
}
