"""A real reverse proxy on loopback, set up as docs/deployment.md says."""

import re
from contextlib import contextmanager

from benchmarks.measure import ROOT
from benchmarks.server import free_port
from tests.deployment.processes import eventually, get, started, tool

_CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    scgi_temp_path scgi;
    uwsgi_temp_path uwsgi;
    server {{
        listen 127.0.0.1:{port};
        location / {{ return 404; }}
        {location}
    }}
}}
"""


@contextmanager
def proxying(folder, upstream):
    """The proxy's address. A slash at the end of `upstream` makes it strip the prefix."""
    manual = (ROOT / "docs" / "deployment.md").read_text(encoding="utf-8")
    (location,) = re.findall(r"```nginx\n(.*?)```", manual, re.DOTALL)
    location, port = location.replace("http://127.0.0.1:8050", upstream), free_port()
    (folder / "nginx.conf").write_text(_CONFIGURATION.format(port=port, location=location))
    address = f"http://127.0.0.1:{port}"
    with started("-p", folder, "-c", "nginx.conf", "-e", "stderr", command=(tool("nginx"),)):
        eventually(lambda: get(address, "hitwatch/healthz").ok)
        yield address
