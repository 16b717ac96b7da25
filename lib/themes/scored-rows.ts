import type { MarketData, ThemeRow } from '../engine/market/rows';
import { scoreCompany } from './score';
import type { Theme } from './theme';
import { describer } from './universe';

/**
 * Gives each relevant theme row that has no score the one that the company's description earns. That goes by a theme's first
 * version, so that no later edit moves a level.
 */
export function withThemeScores(data: MarketData, versionsOf: (id: string) => readonly Theme[]): MarketData {
  if (!data.themes) return data;
  const describe = describer(data);
  const scored = (row: ThemeRow): ThemeRow => {
    const theme = row.relevant && row.score === undefined && versionsOf(row.theme).at(0);
    const company = theme && describe(row.id, row.date);
    return theme && company && company.description
      ? { ...row, score: scoreCompany(theme, company, row.date).score.toFixed(1) }
      : row;
  };
  return { ...data, themes: data.themes.map(scored) };
}
