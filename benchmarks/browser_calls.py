"""The requests that a browser sends to redraw parts of a page, without the browser."""

import json
from typing import Any

ROUTE = "/_dash-update-component"


class Calls:
    """Made from what the server answers at /_dash-dependencies."""

    def __init__(self, dependencies: list[dict[str, Any]]) -> None:
        self._outputs = {
            trigger.removesuffix("-refresh"): callback["output"]
            for callback in dependencies
            if (trigger := callback["inputs"][0]["id"]).endswith("-refresh")
            and not callback["clientside_function"]
        }

    @property
    def parts(self) -> list[str]:
        return list(self._outputs)

    def body(self, part: str, location: object) -> dict[str, Any]:
        output = self._outputs[part]
        targets = [_target(each) for each in output.strip(".").split("...")]
        return {
            "output": output,
            "outputs": targets if output.startswith("..") else targets[0],
            "inputs": [{"id": f"{part}-refresh", "property": "data", "value": 1}],
            "state": [{"id": "location", "property": "data", "value": location}],
            "changedPropIds": [f"{part}-refresh.data"],
        }


def _target(output: str) -> dict[str, Any]:
    name, _, prop = output.rpartition(".")
    return {"id": json.loads(name) if name.startswith("{") else name, "property": prop}
