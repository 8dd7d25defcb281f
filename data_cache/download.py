"""One file over HTTP, within limits on time, attempts and size."""

import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from pathlib import Path
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import MaxRetryError, ReadTimeoutError

from data_cache.errors import DataError
from data_cache.settings import is_web_address

USER_AGENT = "hitwatch (epidemic dashboard)"
ATTEMPTS = 3
FIRST_PAUSE_SECONDS = 0.5
LONGEST_PAUSE_SECONDS = 60

_CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}
_TRANSIENT_STATUSES = {408, 429, 500, 502, 503, 504}
# Parquet, zip and gzip end in an index or a checksum, and UTF-16 text in half a line end.
_NOT_PLAIN_TEXT = (b"PAR1", b"PK\x03\x04", b"\x1f\x8b", b"\xff\xfe")


@dataclass(frozen=True)
class Limits:
    """`timeout` is the longest silence; `deadline` is on the clock of `time.monotonic`."""

    timeout: float
    deadline: float
    max_bytes: int

    @property
    def seconds_left(self) -> float:
        return max(0, self.deadline - time.monotonic())


class _Failure(Exception):
    """What the server did, as the rest of a sentence that starts with its name."""


class _Transient(_Failure):
    """A failure that another attempt may not meet."""

    def __init__(self, cause: str, retry_after: float = 0) -> None:
        super().__init__(cause)
        self.retry_after = retry_after


def download(
    url: str,
    target: Path,
    limits: Limits,
    conditions: Mapping[str, str] | None = None,
    progress: Callable[[str, int, int | None], None] | None = None,
) -> dict[str, str] | None:
    """Save `url` as `target`, and return the `conditions` for asking next time.

    None means that the file is not modified. `progress` gets the target's name, the bytes received
    and the bytes expected. Messages name only the host, since an address can hold a secret.
    """
    host = _host(url)
    attempt = 1
    while True:
        try:
            with _request(url, conditions or {}, limits) as response:
                if response.status_code == 304 and conditions:
                    return None
                _check_status(response)
                _save(response, target, limits, progress)
                given = response.headers
                return {ask: given[name] for name, ask in _CONDITIONS.items() if name in given}
        except _Failure as failure:
            pause = float("inf")
            if isinstance(failure, _Transient) and attempt < ATTEMPTS:
                pause = max(failure.retry_after, FIRST_PAUSE_SECONDS * 2 ** (attempt - 1))
            if pause > min(LONGEST_PAUSE_SECONDS, limits.seconds_left):
                raise DataError(f"Cannot download {target.name}: {host} {failure}") from failure
        time.sleep(pause)
        attempt += 1


def _host(url: str) -> str:
    if is_web_address(url):
        return str(urlsplit(url).hostname)
    raise DataError("The source's address must start with http:// or https:// and name a host.")


def _request(url: str, conditions: Mapping[str, str], limits: Limits) -> requests.Response:
    answer: Future[requests.Response] = Future()

    def ask() -> None:
        try:
            response = requests.get(
                url,
                headers={"User-Agent": USER_AGENT, "Accept-Encoding": "gzip", **conditions},
                timeout=limits.timeout,
                stream=True,
                # Otherwise requests reads a redirect's body, however long.
                hooks={"response": lambda step, **_: step.close() if step.is_redirect else None},
            )
            answer.set_result(response)
        except Exception as error:
            answer.set_exception(error)

    # A socket's timeout covers neither a stuck name lookup nor headers sent a byte at a time.
    threading.Thread(target=ask, daemon=True).start()
    try:
        return answer.result(min(2 * limits.timeout, limits.seconds_left))
    except (TimeoutError, requests.ReadTimeout) as error:
        raise _Transient("did not answer in time. Try again later.") from error
    except requests.exceptions.SSLError as error:
        raise _Failure("failed the TLS check. Check its certificate and the proxy.") from error
    except requests.ConnectionError as error:
        if isinstance(error.args[0], MaxRetryError):
            raise _Failure("cannot be reached. Check the network and the address.") from error
        raise _Transient("closed the connection. Try again later.") from error
    except (OSError, ValueError) as error:
        raise _Failure(f"gave no answer ({type(error).__name__}). Check the address.") from error


def _check_status(response: requests.Response) -> None:
    status = response.status_code
    if status in _TRANSIENT_STATUSES:
        wait = _retry_after(response.headers.get("Retry-After", ""))
        when = f"in {wait:,.0f} s" if wait else "later"
        raise _Transient(f"answered HTTP {status}. Try again {when}.", wait)
    if status != 200:
        raise _Failure(f"answered HTTP {status}. Check the address, or use a mirror.")


def _retry_after(header: str) -> float:
    """The header's seconds, or the seconds until its date."""
    if header.strip().isdecimal():
        return float(header)
    try:
        return max(0, parsedate_to_datetime(header).timestamp() - time.time())
    except ValueError:
        return 0


def _save(
    response: requests.Response,
    target: Path,
    limits: Limits,
    progress: Callable[[str, int, int | None], None] | None,
) -> None:
    expected = response.raw.length_remaining
    too_large = _Failure(
        f"sent more than the limit of {limits.max_bytes / 1e6:g} MB. Check the address."
    )
    too_slow = _Failure("is too slow. Try again later, or raise HITWATCH_FETCH_TIMEOUT_SECONDS.")
    cut_off = _Transient("sent a file that is cut off or damaged. Try again later.")
    if expected and expected > limits.max_bytes:
        raise too_large

    def interrupt() -> None:
        with suppress(OSError, RuntimeError, ValueError):
            response.raw.shutdown()

    # A read waits for a full chunk, so only shutting its socket ends a trickle.
    watchdog = threading.Timer(limits.seconds_left, interrupt)
    watchdog.daemon = True
    watchdog.start()
    size, chunk, plain_text = 0, b"", True
    try:
        with target.open("wb") as file:
            for chunk in response.iter_content(1 << 16):
                if not size and chunk.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
                    raise _Failure("sent a web page, not data. Check the address and the proxy.")
                if not size:
                    plain_text = not chunk.startswith(_NOT_PLAIN_TEXT)
                size += len(chunk)
                if size > limits.max_bytes:
                    raise too_large
                file.write(chunk)
                if progress:
                    progress(target.name, response.raw.tell() if expected else size, expected)
    except requests.RequestException as error:
        if not limits.seconds_left:
            raise too_slow from error
        if error.args and isinstance(error.args[0], ReadTimeoutError):
            raise _Transient("stopped sending. Try again later.") from error
        raise cut_off from error
    finally:
        watchdog.cancel()
    if not limits.seconds_left:
        raise too_slow
    # With neither a length nor chunks, a missing line end is the only sign of a lost connection.
    if expected is None and not response.raw.chunked and plain_text and not chunk.endswith(b"\n"):
        raise cut_off
