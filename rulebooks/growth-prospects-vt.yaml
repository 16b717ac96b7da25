# yaml-language-server: $schema=rulebook.schema.json
# Our reading of a Solactive guideline. Quorum is not affiliated with Solactive AG, and these levels are not official.
kind: volatility-target
id: growth-prospects-vt
name: Growth Prospects 12% VT Index
description: A varying exposure to a growth basket, above the money-market rate, that aims at 12% volatility.
guideline:
  owner: Solactive AG
  title: Solactive Growth Prospects Basket 12% VT Index
  identifiers:
    - { isin: DE000SLA7R23, wkn: SLA7R2, bloomberg: SOLGPB12 }

currency: USD
calendar: XNYS
start: { date: 2009-04-02, level: 1000 }
decimals: { level: 2 }

underlying: { series: GROWTH-PROSPECTS-BASKET }
target: 12%
maxExposure: 150%
windows: [20, 60]

rate:
  series: USD-LIBOR-3M
  # Ruling: the LIBOR panel has ended, and this is the usual fallback.
  successor: { after: 2023-06-30, series: TERM-SOFR-3M, spread: 0.26161% }
dayCount: calendar/360
fees:
  synthetic dividend: 2.5%

committee: { name: Index Committee, quorum: 2, rule: majority, amendments: committee }
intraday: { from: '09:00', to: '22:50' }
