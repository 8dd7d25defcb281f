import json

import numpy as np
import pandas as pd

from analysis.export import to_csv, to_json

TABLE = pd.DataFrame({"region": ["=1+1", "-x", None], "value": [-3.0, np.inf, np.nan]})


def test_csv_has_no_formula_and_no_nan():
    assert to_csv(TABLE) == "region,value\n'=1+1,-3\n'-x,\n,\n"


def test_json_keeps_text_and_has_null_for_the_undefined():
    assert json.loads(to_json(TABLE)) == [
        {"region": "=1+1", "value": -3},
        {"region": "-x", "value": None},
        {"region": None, "value": None},
    ]
