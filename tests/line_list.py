"""A made-up line list, in which every personal cell can be told by its text."""

import re
from datetime import date, timedelta

import pandas as pd

CASES = 300
# Matches an ID, a name, a street, a telephone number or a date of birth of the list.
PERSONAL = re.compile(r"ZQ\d{5}|Xyzname|Qqstreet|555019\d{4}|19[4-6]\d-\d\d-\d\d")


def line_list(date_format="%Y-%m-%d", days=30):
    """From 1 March 2024, the same number of cases each day, a third of them in the south."""
    return pd.DataFrame(
        {
            "case_id": f"ZQ{10_000 + 7 * case}",
            "name": f"Xyzname {case}",
            "address": f"{case} Qqstreet",
            "phone": f"555019{1000 + 13 * case}",
            "date_of_birth": str(date(1940, 1, 1) + timedelta(31 * case)),
            "report_date": f"{date(2024, 3, 1) + timedelta(case * days // CASES):{date_format}}",
            "district": "South" if case % 3 == 0 else "North",
            "sex": "female" if case % 2 else "male",
        }
        for case in range(CASES)
    )


def as_csv(table):
    return table.to_csv(index=False).encode()
