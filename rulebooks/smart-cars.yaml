# yaml-language-server: $schema=rulebook.schema.json
# Our reading of a Solactive guideline. Quorum is not affiliated with Solactive AG, and these levels are not official.
kind: basket
id: smart-cars
name: Smart Cars Index
description: The ten largest auto suppliers and the ten largest technology companies in car connectivity, equally weighted.
guideline:
  owner: Solactive AG
  title: Solactive Smart Cars Performance-Index
  identifiers:
    - { isin: DE000SLA09T5, wkn: SLA09T, ric: .SOLCARS }

currency: EUR
variants: [NTR]
calendar: XSTU # Ruling
start: { date: 2015-09-25, level: 100 }
firstPublished: 2015-09-25
formula: shares
decimals: { level: 2, price: 4, fx: 6, shares: 6 }

schedule:
  months: [10]
  day: { nth: 3, weekday: wednesday }
  first: 2016-10-19
  roll: components
  selection: { daysBefore: 10, of: scheduled } # Ruling

selection:
  screens:
    - { type: theme, theme: smart-cars }
    - { type: regulated-exchange }
    - type: country
      in: [AT, AU, BE, CA, CH, DE, DK, ES, FI, FR, GB, HK, IE, IT, JP, KR, NL, 'NO', NZ, PT, SE, SG, US]
    - { type: unrestricted }
    - { type: market-cap, min: 1000000000 }
    - { type: adv, window: { months: 3 }, min: 1000000 }
  onePerIssuer: { adv: { months: 3 } } # Ruling
  rank: { by: issuer-market-cap }
  pick: { count: 10, perCategory: [auto-supplier, technology] }

weighting: { by: equal }
rebalance: { method: weights }
exits: freeze
exitPrice: market
termination: { fewerThan: 5, rebalances: 2 }

committee:
  name: Smart Cars Committee
  quorum: 2
  rule: unanimous
  discretion: [amend-review, act-on-exits, name-successor, admit-ipo, change-listing, recompose]
  amendments: committee
disruption: { days: 8, then: last-prices }
notice: { exempt: [cash_dividend] }
intraday: { from: '09:00', to: '22:30', seconds: 60 }
