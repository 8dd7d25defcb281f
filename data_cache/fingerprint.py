"""A dataset's key, from its content alone."""

import hashlib
from dataclasses import replace

import numpy as np

from data_cache.dataset import Dataset


def fingerprinted(dataset: Dataset) -> Dataset:
    """`dataset` with a digest added to its key: the same in every process, and at every fetch."""
    described = dataset.start, dataset.regions, dataset.summed, dataset.subject
    digest = hashlib.sha256(repr(described).encode())
    releases = vars(dataset.releases).values() if dataset.releases else ()
    for counts in (dataset.totals, dataset.deaths, dataset.recovered, *releases):
        digest.update(b"absent" if counts is None else np.ascontiguousarray(counts).data)
    return replace(dataset, key=f"{dataset.key}-{digest.hexdigest()[:16]}")
