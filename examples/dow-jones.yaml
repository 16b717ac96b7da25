# yaml-language-server: $schema=../rulebooks/rulebook.schema.json
kind: committee-list
id: dow-jones
name: Dow Replica
description: One share of each company on the committee's list.
guideline: { owner: S&P Dow Jones Indices, title: Dow Jones Industrial Average }

currency: USD
variants: [PR]
calendar: XNYS
start: { date: 2017-09-01, level: 21987.56 }
formula: divisor
decimals: { level: 2, divisor: 14 }

compositions: dow-jones
