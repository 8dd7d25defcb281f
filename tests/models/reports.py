"""A region's reports, as the models take them."""

import numpy as np


def row_of(dataset, name):
    return [region.source_name for region in dataset.regions].index(name)


def daily_cases(dataset, name):
    return np.diff(dataset.totals[row_of(dataset, name)], prepend=0)
