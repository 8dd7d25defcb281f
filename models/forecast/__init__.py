"""Quantile forecasts of daily and weekly cases. docs/forecast.md describes the method.

`features` describes a series, `learning` fits how such descriptions went on, `outlook` turns the
fit into days ahead, and `totals` adds those up as they will be reported. `periodic` does the
same for weeks and months, and knows the seasons.
"""
