"""Searching for linked systems.

A point outside the first fibre is a *row*: the set of its k neighbours there, which has k/m points in each class.
Rows make a system exactly if two of them share λ1 points within a class, λ2 within a fibre, and σ or τ otherwise
(Proposition 5.1, with the first fibre added). `cliques` and `solver` look for such rows, in tasks that `running` runs.
"""
