"""Γ, H and Cori's Rt for every JHU country, beside EpiEstim: speed and agreement.

Needs R with EpiEstim (Debian's r-cran-epiestim). EpiEstim runs on a sample of the countries, and
its time is scaled to all of them. Neither side's time includes starting up or reading the data.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import SHARED, report, seconds
from data_cache.jhu import read_jhu
from models.arrays import Floats
from models.cori import estimate_rt
from models.hit import reconstruct

SAMPLE = 14
WINDOW = 7
PEER = """
suppressMessages(library(EpiEstim))
cases <- as.matrix(read.table("cases.txt"))
estimate <- function(row) suppressWarnings(suppressMessages(estimate_R(
  as.numeric(cases[row, ]), method = "parametric_si",
  config = make_config(list(mean_si = 4.8, std_si = 2.3))
)))$R[, c("Mean(R)", "Quantile.0.025(R)", "Quantile.0.975(R)")]
invisible(estimate(1))
started <- proc.time()
results <- lapply(seq_len(nrow(cases)), estimate)
cat((proc.time() - started)[["elapsed"]])
write.table(do.call(rbind, results), "rt.txt", row.names = FALSE, col.names = FALSE)
"""


def run_epiestim(new: Floats) -> tuple[float, Floats]:
    """Its seconds, and its mean, low and high by country and window."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "cases.txt", new, fmt="%d")
        (folder / "peer.R").write_text(PEER)
        done = subprocess.run(["Rscript", "peer.R"], cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"EpiEstim failed:\n{done.stderr}")
        return float(done.stdout), np.loadtxt(folder / "rt.txt").reshape(len(new), -1, 3)


def main() -> None:
    if shutil.which("Rscript") is None:
        sys.exit("This benchmark needs R with EpiEstim: apt-get install r-cran-epiestim")
    jhu = read_jhu(SHARED / "data" / "jhu")
    countries = [region.kind == "country" for region in jhu.regions]
    new = np.maximum(np.diff(jhu.totals[countries], prepend=0), 0)
    sample = new[np.linspace(0, len(new) - 1, SAMPLE).astype(int)]

    sample_seconds, theirs = run_epiestim(sample)
    peer = sample_seconds * len(new) / SAMPLE
    ours = seconds(lambda: (reconstruct(new, 10), estimate_rt(new, WINDOW)), repeats=5)
    report(f"EpiEstim on {SAMPLE} countries, scaled to {len(new)}", peer, "s")
    report(f"Γ, H and Cori's Rt with its interval, {len(new)} countries", ours, "s")
    report("Speed-up", peer / ours, "×", target="at least 300")

    rt = estimate_rt(sample, WINDOW)
    found = np.stack([rt.mean, rt.low, rt.high], axis=-1)[:, WINDOW:]
    difference = float(np.abs(found / theirs - 1).max())
    report(f"Largest relative difference in {found.size} values", difference, "", target="1e-6")


if __name__ == "__main__":
    main()
