"""Whether the process is alive, whether it has data to serve, and how old that is."""

from datetime import UTC, datetime
from typing import Any

from flask import Blueprint, Response

from analysis.errors import USER_ERRORS
from analysis.sources import LOCAL, SAMPLES, Sources


def health_routes(sources: Sources) -> Blueprint:
    routes = Blueprint("health", __name__)

    def state() -> dict[str, Any]:
        names = [name for name in sources.choices() if name not in (LOCAL, *SAMPLES)]
        return _describe(sources, "") | {
            "sources": {name: _describe(sources, name) for name in names},
            "downloading": [name for name in names if sources.is_downloading(name)],
        }

    @routes.get("/healthz")
    def alive() -> dict[str, Any]:
        return {"status": "ok"} | state()

    @routes.get("/readyz")
    def ready() -> tuple[dict[str, Any], int]:
        """Old data is still served, so its age is reported and left to the monitor to judge."""
        data = state()
        return data, 200 if data["ready"] else 503

    @routes.after_request
    def never_cached(response: Response) -> Response:
        response.cache_control.no_store = True
        return response

    return routes


def _describe(sources: Sources, name: str) -> dict[str, Any]:
    """The source of that name, or with no name the one that a visitor sees first."""
    try:
        served = sources.open(name)
    except USER_ERRORS as error:
        return {"ready": False, "problem": str(error)}
    checked = served.checked_at
    since_check = checked and round((datetime.now(UTC) - checked).total_seconds() / 3600, 2)
    return {
        "ready": True,
        "source": served.name,
        "last_day": served.last_day.isoformat(),
        "age_days": served.age_days,
        "checked_at": checked and checked.isoformat(timespec="seconds"),
        "hours_since_check": since_check,
        "problem": served.stand_in or served.failure,
    }
