# yaml-language-server: $schema=rulebook.schema.json
# Our reading of a Solactive guideline. Quorum is not affiliated with Solactive AG, and these levels are not official.
kind: long-short
id: euro-premia
name: Euro Premia Index
description: Long a value-and-quality basket and half short the largest euro stocks, financed at Euribor.
guideline:
  owner: Solactive AG
  title: Solactive Euro Premia Index
  identifiers:
    - { isin: DE000SLA38Z1, wkn: SLA38Z, ric: .SOLEURP, bloomberg: SOLEURP }

currency: EUR
calendar: TARGET
start: { date: 2002-07-19, level: 100 }
firstPublished: 2017-09-05
decimals: { level: 3 }

legs:
  - { underlying: { index: euro-premia-long }, weight: 100% }
  - { underlying: { index: euro-premia-short }, weight: -50% }
reset:
  day: { nth: 3, weekday: friday }
  roll: following
  lag: 3

rate: { series: EURIBOR3M }
dayCount: business/360 # Ruling: as the guideline's text says. The market's habit is calendar/360.
fees:
  structuring fee: 2%
  replication cost: 0.25%

committee: { name: Index Committee, quorum: 2, rule: majority, amendments: committee }
intraday: { from: '09:00', to: '22:30' }
