"""Amounts of money as people write them: with a period, a scale and a currency.

Imports and the window's tables read every amount through `text.split_amount` and `terms.Terms`.
"""
