"""All five papers in one table."""

from collections.abc import Callable

import pandas as pd

from analysis.errors import USER_ERRORS
from analysis.papers import grigoryan, homem, meilijson, nesterov
from analysis.papers.check import Check, Paper
from data_cache.dataset import Dataset

PAPERS = (nesterov.BELGIUM, nesterov.TOTAL_RATE, grigoryan.PAPER, meilijson.PAPER, homem.PAPER)


def papers_table(dataset: Dataset | None, tell: Callable[[str], object]) -> pd.DataFrame:
    """Every figure that `dataset` allows. `tell` hears which were left out, and why."""
    rows = [
        (paper.name, check.quantity, check.published, _rounded(check.ours), check.remark or None)
        for paper in PAPERS
        for check in (*paper.checks(), *_studied(paper, dataset, tell))
    ]
    return pd.DataFrame(rows, columns=["paper", "quantity", "published", "ours", "remark"])


def _studied(paper: Paper, dataset: Dataset | None, tell: Callable[[str], object]) -> list[Check]:
    checks, left_out = [], dict[str, list[str]]()
    for study in paper.studies:
        if dataset is None:
            reason = "They need JHU's counts: give --data jhu, or a path."
            left_out.setdefault(reason, []).append(study.region)
            continue
        try:
            checks += study.run(dataset)
        except USER_ERRORS as error:
            left_out.setdefault(str(error), []).append(study.region)
    for reason, regions in left_out.items():
        tell(f"{paper.name}: the figures for {', '.join(regions)} are left out. {reason}")
    return checks


def _rounded(value: float | None) -> float | None:
    """To the most decimals that any of the papers' figures is quoted with here."""
    return None if value is None else round(value, 5 if abs(value) < 100 else 3)
