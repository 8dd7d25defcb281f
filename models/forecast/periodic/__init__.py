"""The forecast of a series by the week, month or year, with its seasons if it has any.

`seasons` finds what earlier years have in common, `predictors` describes each period, `fitting`
learns how such descriptions went on, starting from `priors`, and `ahead` turns that into quantiles.
`peak` gives the chance that a season's peak has passed. Arrays have a row per region and a column
per period.
"""
