# yaml-language-server: $schema=rulebook.schema.json
# Our reading of a Solactive guideline. Quorum is not affiliated with Solactive AG, and these levels are not official.
kind: basket
id: euro-premia-long
name: Euro Premia Long Basket
description: Thirty calm euro stocks with the best blend of value and quality, equally weighted.
guideline:
  owner: Solactive AG
  title: Solactive Euro Premia Index
  identifiers:
    - { isin: DE000SLA3256, wkn: SLA325, ric: .SLERPL, bloomberg: SLERPL }

currency: EUR
variants: [NTR]
calendar: TARGET
start: { date: 2002-07-19, level: 100 }
firstPublished: 2017-09-05
formula: divisor
decimals: { level: 2, price: 6, fx: 6, divisor: 6 }

schedule:
  day: { nth: 3, weekday: friday }
  roll: following
  selection: { daysBefore: 5, of: rolled }

selection:
  screens:
    - { type: list, list: europe-675 }
    - { type: currency, in: [EUR] }
    - { type: adv, window: { days: 60 }, above: 3000000 }
    - { type: history, days: 60 } # Ruling
  volatility: { windows: [20, 60], minDecile: 5 }
  rank:
    by: factors
    factors:
      value:
        sectorRelativeValue:
          ratios:
            - { figure: book_equity, over: market-cap }
            - { figure: net_income, over: market-cap }
            - { figure: forward_earnings, over: market-cap }
            - { figure: free_cash_flow, over: market-cap }
            - { figure: ebitda, over: enterprise-value }
          minRatios: 2
      quality:
        piotroski: { maxShareGrowth: 5%, priorWithinDays: 45 }
        merton: { returns: 130, rate: EURIBOR6M, longTermShare: 50% }
    tilt: { basketSize: 30, lead: 2.5%, leaderWeight: 80% }
    ties:
      - adv: { days: 60 }
  pick: { count: 30 }

weighting: { by: equal }
rebalance: { method: phased, days: 3, steps: components, cost: 0.03% }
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
