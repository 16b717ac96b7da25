import type { MarketData, ThemeRow } from '../engine/market/rows';
import { scoreCompany } from './score';
import type { Theme } from './theme';

/** Gives each relevant theme row that has no score the one that the company's description earns. */
export function withThemeScores(data: MarketData, themes: ReadonlyMap<string, Theme>): MarketData {
  const securities = new Map(data.securities?.map((security) => [security.id, security]));
  const scored = (row: ThemeRow): ThemeRow => {
    const [theme, security] = [themes.get(row.theme), securities.get(row.id)];
    if (!row.relevant || row.score !== undefined || !theme || !security?.description) return row;
    return { ...row, score: scoreCompany(theme, security, row.date).score.toFixed(1) };
  };
  return { ...data, themes: data.themes?.map(scored) };
}
