"""The dashboard's own charts, as Plotly figures that stand alone."""

from urllib.parse import quote

from plotly.graph_objects import Figure

from analysis.errors import InputError
from analysis.parameter_kinds import Query
from analysis.sources import LOCAL, Served, Sources
from analysis.subject import words
from callbacks.region.page import PAGE
from callbacks.visit import Visit
from data_cache.dataset import Dataset
from layouts.figures import plain

# Each panel's chart on the region page, and its title.
_PANELS = {
    "total_rate": ("total-rate-chart", "total infection rate Γ"),
    "holders": ("holders-chart", "hidden holders H"),
    "daily_rate": ("daily-rate-chart", "daily rate γ"),
    "forecast": ("cases-chart", "counts and forecast"),
    "isps": ("isps-chart", "implied susceptible population size"),
}


class _OneDataset(Sources):
    """Stands in for a server's sources, so that a visit finds the data at hand."""

    def __init__(self, dataset: Dataset) -> None:
        self._served = Served(LOCAL, dataset)

    def open(self, name: str = "") -> Served:
        return self._served


def panel_figure(dataset: Dataset, region: str, panel: str, query: Query) -> Figure:
    """Raises ModelError, with the reason that the page would show, where a panel declines."""
    if panel not in _PANELS:
        raise InputError(f"The panel must be one of {', '.join(_PANELS)}, not “{panel}”.")
    chart, title = _PANELS[panel]
    location = {"path": f"region/{quote(region, safe='')}", "query": dict(query)}
    visit = Visit(_OneDataset(dataset), location)
    pieces = (piece for part in PAGE.parts for piece in part.pieces)
    piece = next(piece for piece in pieces if piece.outputs[0].component_id == chart)
    figure = Figure(piece.compute(visit)[0])
    # On the page, the title and the legend are outside the chart.
    heading = plain(f"{visit.series.region.name}, {words(dataset.subject).topic}: {title}")
    return figure.update_layout(
        title={"text": heading, "x": 0, "xref": "paper"},
        margin={"t": 48},
        showlegend=True,
        legend={"orientation": "h", "y": -0.12, "yanchor": "top"},
    )
