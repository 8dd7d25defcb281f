"""Whether the process is alive, and whether it has data to serve."""

from typing import Any

from flask import Blueprint

from analysis.errors import USER_ERRORS
from analysis.sources import DOWNLOADS, Sources


def health_routes(sources: Sources) -> Blueprint:
    routes = Blueprint("health", __name__)

    def state() -> dict[str, Any]:
        try:
            served = sources.open()
        except USER_ERRORS as error:
            data: dict[str, Any] = {"ready": False, "problem": str(error)}
        else:
            data = {
                "ready": True,
                "source": served.name,
                "last_day": served.dataset.end.isoformat(),
                "age_days": served.age_days,
                "checked_at": served.checked_at and served.checked_at.isoformat(),
                "problem": served.stand_in or served.failure,
            }
        return data | {"downloading": [name for name in DOWNLOADS if sources.is_downloading(name)]}

    @routes.get("/healthz")
    def alive() -> dict[str, Any]:
        return {"status": "ok"} | state()

    @routes.get("/readyz")
    def ready() -> tuple[dict[str, Any], int]:
        """Old data is still served, so its age is reported and left to the monitor to judge."""
        data = state()
        return data, 200 if data["ready"] else 503

    return routes
