"""The `hitwatch` command."""

import os

# The arrays are small and workers are the parallelism, so BLAS threads only compete for the cores.
# This must come before numpy is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# With its own allocator, Arrow would keep what it has freed from numpy, which needs it next.
os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
