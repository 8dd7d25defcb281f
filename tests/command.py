"""Running the command in this process."""

import io
from contextlib import redirect_stderr, redirect_stdout

import pandas as pd

from cli.main import hitwatch


def output_of(*arguments):
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
        hitwatch(list(map(str, arguments)), standalone_mode=False)
    return output.getvalue()


def table_of(*arguments):
    return pd.read_csv(io.StringIO(output_of(*arguments)), keep_default_na=False, na_values=[""])
