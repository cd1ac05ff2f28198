"""The prices of quotes and the costs of sites, from whichever columns hold them.

`columns` finds the charges, `amounts` reads their cells in the project's money, and `totals` adds
up those that are different charges. Each asks where a guess would change the money.
"""
