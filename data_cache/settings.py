"""What an operator can set. Each field comes from the variable HITWATCH_<FIELD>."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import platformdirs

from data_cache.errors import DataError

_SWITCH = {"on": True, "true": True, "yes": True, "1": True}
_SWITCH |= {"off": False, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Settings:
    data: str | None = None
    cache_dir: Path = field(default_factory=lambda: platformdirs.user_cache_path("hitwatch"))
    jhu_url: str | None = None
    owid_url: str | None = None
    fetch_timeout_seconds: float = 30
    uploads: bool = True
    upload_days: float = 30
    upload_quota_mb: float = 1024
    url_prefix: str = "/"
    proxies: int = 0
    mirror_url: str | None = None
    sources: Path | None = None
    subscriptions: Path | None = None
    public_url: str | None = None
    refresh_sources: str | None = None

    def __post_init__(self) -> None:
        for name in ("mirror_url", "public_url"):
            if (address := getattr(self, name)) and not is_web_address(address):
                raise DataError(
                    f"HITWATCH_{name.upper()} must start with http:// or https:// and name a host."
                )

    @property
    def base_path(self) -> str:
        """`url_prefix` with a slash at each end."""
        return f"/{self.url_prefix.strip('/')}/".replace("//", "/")

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        values = {}
        for setting in fields(cls):
            variable = f"HITWATCH_{setting.name.upper()}"
            if text := environment.get(variable, "").strip():
                values[setting.name] = _parse(variable, text, setting.type)
        return cls(**values)


def is_web_address(address: str) -> bool:
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname)


def _parse(variable: str, text: str, kind: Any) -> Any:
    if kind in (Path, Path | None):
        return Path(text).expanduser()
    if kind is bool:
        if text.lower() not in _SWITCH:
            raise DataError(f"{variable} must be on or off, not {text!r}.")
        return _SWITCH[text.lower()]
    if kind in (int, float):
        try:
            if 0 <= (number := kind(text)) < float("inf"):
                return number
        except ValueError:
            pass
        raise DataError(f"{variable} must be a number, 0 or more, not {text!r}.")
    return text
