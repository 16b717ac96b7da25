# As the first release shipped it. An index that runs on this is offered the present one.
# Our reading of a Solactive guideline. Quorum is not affiliated with Solactive AG, and these levels are not official.
kind: basket
id: 3d-printing
name: 3D Printing Index
description: Companies with a significant business in 3D-printing hardware or software, equally weighted.
guideline:
  owner: Solactive AG
  title: Solactive 3D Printing Index (USD)
  identifiers:
    - { isin: DE000SLA3D15, wkn: SLA3D1, ric: .SOLDDDU, bloomberg: SOLDDDU }

currency: USD
variants: [NTR]
calendar: XSTU
start: { date: 2013-03-19, level: 100 }
firstPublished: 2013-03-19
formula: divisor
decimals: { level: 2, price: 4, fx: 4, shares: 0, divisor: 6 }

schedule:
  months: [3, 9]
  day: { nth: 3, weekday: friday }
  roll: preceding
  selection: { daysBefore: 5, of: rolled }

selection:
  screens:
    - { type: theme, theme: 3d-printing }
    - { type: country, in: [developed, emerging], notIn: [CN, IN] }
    - { type: market-cap, min: 50000000 }
    - { type: adv, window: { months: 3 }, min: 250000, minCurrent: 150000 }

weighting:
  by: equal
  caps:
    - limit: 2.5%
      unless:
        - { type: market-cap, min: 250000000 }
        - { type: adv, window: { months: 3 }, min: 350000 }
  excess: equal

rebalance: { method: phased, days: 10 } # Ruling: in equal steps, as Euro Premia does it.
exits: freeze

committee:
  name: Index Committee
  quorum: 2
  rule: majority
  discretion: [amend-review, act-on-exits, name-successor, admit-ipo, change-listing]
intraday: { from: '09:00', to: '22:30', seconds: 15 }
