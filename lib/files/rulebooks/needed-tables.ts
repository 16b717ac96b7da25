import type { RulebookFamily } from '../../engine/rulebook/family';
import { TABLE_NAMES, TABLES, type TableName } from '../tables/definitions';

/** The tables that a calculation may read. The others are not opened, so their size and their faults cost nothing. */
export const neededTables = ({ rulebook, dependencies }: RulebookFamily): TableName[] =>
  TABLE_NAMES.filter((table) => {
    // Closes may come under any of a security's tickers.
    const { level, selection } = TABLES[table === 'tickers' ? 'prices' : table];
    return [rulebook, ...dependencies].some((each) => level?.readBy(each) || selection?.readBy(each));
  });
