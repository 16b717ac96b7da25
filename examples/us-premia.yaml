# yaml-language-server: $schema=../rulebooks/rulebook.schema.json
extends: euro-premia
id: us-premia
name: US Premia Index
description: The Euro Premia rules on US stocks.

currency: USD
calendar: XNYS
start: { date: 2015-06-19 }
legs:
  - { underlying: { index: us-premia-long.yaml }, weight: 100% }
  - { underlying: { index: us-premia-short.yaml }, weight: -50% }
rate: { series: USD-LIBOR-3M }
