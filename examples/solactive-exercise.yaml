# yaml-language-server: $schema=../rulebooks/rulebook.schema.json
kind: basket
id: solactive-exercise
name: Top Three Exercise Index
description: The three largest stocks at 50%, 25% and 25%, chosen anew each month.
guideline: { owner: Solactive AG, title: Public index-modelling exercise }

currency: EUR
variants: [PR]
calendar: WEEKDAYS
start: { date: 2020-01-01, level: 100 }
formula: shares
decimals: { level: 2 }

schedule:
  day: 1
  roll: following
  selection: { daysBefore: 1, of: rolled }
selection:
  rank: { by: market-cap }
  pick: { count: 3 }
weighting: { by: rank, weights: [50%, 25%, 25%] }
