# yaml-language-server: $schema=../rulebooks/rulebook.schema.json
kind: basket
id: us-500
name: US 500 Capped Index
description: Every security in the market, weighted by market cap with a cap of 3%.

currency: USD
variants: [NTR]
calendar: XNYS
start: { date: 2009-03-20, level: 1000 }
formula: divisor
decimals: { level: 2, price: 6, fx: 6, divisor: 6 }

schedule:
  months: [3, 6, 9, 12]
  day: { nth: 3, weekday: friday }
  roll: following
  selection: { daysBefore: 5, of: rolled }
weighting:
  by: market-cap
  caps:
    - limit: 3%
