"""The floor for callbacks: a Dash application whose one callback does nothing."""

from dash import Dash, Input, Output, State, html

app = Dash(__name__, suppress_callback_exceptions=True, include_assets_files=False)
app.layout = html.Div()
server = app.server


@app.callback(
    Output("empty", "children"), Input("empty-refresh", "data"), State("location", "data")
)
def nothing(*_: object) -> str:
    return ""
