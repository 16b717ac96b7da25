# yaml-language-server: $schema=../rulebooks/rulebook.schema.json
extends: euro-premia-short
id: us-premia-short
name: US Premia Short Basket

currency: USD
calendar: XNYS
start: { date: 2015-06-19 }
selection:
  screens:
    - { type: list, list: us-500 }
    - { type: currency, in: [USD] }
