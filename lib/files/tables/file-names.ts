import { TABLE_NAMES, type TableName } from './definitions';

/** The table that a file holds, going by its name. */
export function tableOfFile(name: string): TableName | undefined {
  const stem = /^(.*?)\.(csv|tsv|xlsx|csv\.gz|tsv\.gz)$/.exec(name.toLowerCase())?.[1];
  return TABLE_NAMES.find((table) => table === stem);
}
