# yaml-language-server: $schema=rulebook.schema.json
# Our reading of a Solactive guideline. Quorum is not affiliated with Solactive AG, and these levels are not official.
kind: basket
id: nanotechnology
name: Nanotechnology Index
description: The 30 companies most exposed to nanotechnology, weighted by market cap with a cap of 4.5%.
guideline:
  owner: Solactive AG
  title: Solactive Nanotechnology Index
  identifiers:
    - { variant: PR, isin: DE000SL0DZE7, ric: .SOLNANOP, bloomberg: SOLNANOP }
    - { variant: NTR, isin: DE000SL0DZF4, ric: .SOLNANON, bloomberg: SOLNANON }
    - { variant: GTR, isin: DE000SL0DZG2, ric: .SOLNANOT, bloomberg: SOLNANOT }

currency: USD
variants: [NTR, PR, GTR]
calendar: WEEKDAYS
start: { date: 2012-05-11, level: 1000 }
firstPublished: 2021-08-12
formula: shares
decimals: { level: 2, price: 6, fx: 6 }

schedule:
  months: [5, 11]
  day: { nth: 2, weekday: friday }
  roll: components
  selection: { daysBefore: 10, of: scheduled }

selection:
  screens:
    - { type: theme, theme: nanotechnology }
    - { type: primary-listing }
    - { type: regulated-exchange }
    - { type: country, in: [developed, KR, TW] }
    - { type: market-cap, min: 250000000 }
    - { type: adv, window: { months: 1 }, days: full, min: 1000000 }
    - { type: adv, window: { months: 6 }, days: full, min: 1000000 }
  rank:
    by: theme-score
    ties: [market-cap] # Ruling
  pick:
    count: 30
    buffer: { always: 6, keepUpTo: 36 }

weighting:
  by: market-cap
  caps:
    - limit: 4.5%
  excess: proportional

rebalance: { method: fixed-shares } # Ruling: the Fixing Day is the selection day.
exits: remove
halts: { reviewEvery: 20, removeAfter: 60 }

committee: { name: Index Committee, quorum: 2, rule: majority, discretion: [], amendments: oversight-majority }
notice: { exempt: [cash_dividend] }
intraday: { from: '01:00', to: '22:50' }
