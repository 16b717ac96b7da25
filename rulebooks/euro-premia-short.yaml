# yaml-language-server: $schema=rulebook.schema.json
# Our reading of a Solactive guideline. Quorum is not affiliated with Solactive AG, and these levels are not official.
kind: basket
id: euro-premia-short
name: Euro Premia Short Basket
description: The 50 largest euro stocks by free-float cap.
guideline:
  owner: Solactive AG
  title: Solactive Euro Premia Index
  identifiers:
    - { isin: DE000SLA3264, wkn: SLA326 }

currency: EUR
variants: [GTR]
calendar: TARGET
start: { date: 2002-07-19, level: 100 }
firstPublished: 2017-09-05
formula: divisor
decimals: { level: 2, price: 6, fx: 6, divisor: 6 }

schedule:
  months: [3, 6, 9, 12]
  day: { nth: 3, weekday: friday }
  roll: following
  selection: { daysBefore: 5, of: rolled }

selection:
  screens:
    - { type: list, list: europe-675 }
    - { type: currency, in: [EUR] }
  rank: { by: free-float-cap }
  pick: { count: 50 }

weighting: { by: free-float-cap }
rebalance: { method: float-shares, cost: -0.03% }
exits: freeze
exitPrice: market
halts: { reviewEvery: 20, removeAfter: 60 }

committee:
  name: Index Committee
  quorum: 2
  rule: majority
  discretion: [act-on-exits, name-successor, change-listing]
  amendments: committee
notice: { exempt: [cash_dividend] }
intraday: { from: '09:00', to: '22:30' }
