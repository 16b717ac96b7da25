# yaml-language-server: $schema=../rulebooks/rulebook.schema.json
extends: growth-prospects-vt
id: dow-vt
name: Dow 12% VT Index
description: The volatility target, over the series DJIA.

underlying: { series: DJIA }
