"""Handing a message to Apprise, without letting its address reach a log or an error."""

import logging
import re

from analysis.errors import InputError

SEND_SECONDS = 60


class SendError(InputError):
    """A message did not arrive, or its address cannot be used."""


class Recipient:
    """One Apprise address. Raises SendError if it is not one."""

    def __init__(self, address: str) -> None:
        # Web workers and most commands send nothing, and need not pay for this import.
        import apprise

        # Both log parts of an address when it fails.
        for library in ("apprise", "urllib3"):
            logging.getLogger(library).propagate = False
        asset = apprise.AppriseAsset(
            app_id="hitwatch", app_desc="hitwatch", app_url="", image_url_mask="", image_url_logo=""
        )
        service = apprise.Apprise.instantiate(address, asset=asset)
        if service is None:
            raise SendError("It is not an address that Apprise knows. Check its spelling.")
        self._service_name = str(service.service_name)
        self._apprise = apprise.Apprise(service, asset=asset)

    def send(self, title: str, body: str) -> None:
        """Sent as plain text, which Apprise escapes for a service that reads HTML or Markdown."""
        result = self._apprise.notify(body, title, body_format="text", timeout=SEND_SECONDS)
        if not result:
            code = re.search(r"error=(\d{3})\b", " ".join(map(str, result.logs())))
            cause = f"answered with status {code[1]}" if code else "refused it or was not reached"
            raise SendError(f"The {self._service_name} service {cause}. The next run tries again.")
