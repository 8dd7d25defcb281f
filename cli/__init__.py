"""The `hitwatch` command."""

import os

# The arrays are small and workers are the parallelism, so BLAS threads only compete for the cores.
# This must come before numpy is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
