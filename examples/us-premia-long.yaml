# yaml-language-server: $schema=../rulebooks/rulebook.schema.json
extends: euro-premia-long
id: us-premia-long
name: US Premia Long Basket

currency: USD
calendar: XNYS
start: { date: 2015-06-19 }
selection:
  screens:
    - { type: list, list: us-500 }
    - { type: currency, in: [USD] }
    - { type: adv, window: { days: 60 }, above: 3000000 }
    - { type: history, days: 60 }
  rank:
    factors:
      quality:
        merton: { rate: USD-LIBOR-3M }
