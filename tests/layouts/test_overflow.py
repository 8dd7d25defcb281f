from datetime import date

import numpy as np
from plotly.graph_objects import Figure

from analysis.series import Dated
from layouts import figures as f
from layouts.overflow import NAME


def dated(*values):
    return Dated(date(2024, 1, 1), np.array(values, float))


def marks(traces, **axis):
    drawn = Figure(f.figure(traces, "", y_axis=axis)).data[len(traces) :]
    return {trace.name: (trace.x, trace.y) for trace in drawn}


def test_each_stretch_beyond_the_axis_is_marked_on_its_edge():
    band = f.band(dated(1, 1, -3, 1, 1), dated(2, 30, 40, 2, 11), "95%", f.BLUE)
    assert marks(band, range=[0, 10]) == {
        "95%, low, below the axis": (("2024-01-03",), (0,)),
        "95%, above the axis": (("2024-01-02", "2024-01-05"), (10, 10)),
        NAME: ((None,), (None,)),
    }


def test_nothing_is_marked_inside_the_axis_or_without_a_fixed_one():
    line = [f.line(dated(0, np.nan, 10), "Line", f.BLUE)]
    assert marks(line, range=[0, 10]) == marks(line) == {}


def test_a_log_axis_is_read_in_powers_of_ten():
    found = marks([f.line(dated(0, 50, 500), "Line", f.BLUE)], type="log", range=[0, 2])
    assert found["Line, above the axis"] == (("2024-01-03",), (100,))
    assert len(found) == 2
