# Any Debian image with Python 3.11 and its venv module will do.
ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
ENV PIP_NO_CACHE_DIR=1 PATH=/opt/hitwatch/bin:$PATH
WORKDIR /source
COPY requirements.txt .
RUN python3 -m venv /opt/hitwatch \
    && pip install --no-deps --only-binary :all: --requirement requirements.txt
COPY . .
# `pip check` fails the build if requirements.txt has fallen behind pyproject.toml.
RUN pip install --no-deps . \
    && pip check \
    && pip uninstall --yes pip \
    && cd /opt/hitwatch/lib/python3*/site-packages \
    && find pandas pyarrow scipy -type d -name tests -prune -exec rm -r {} + \
    && rm -r pyarrow/include

FROM ${BASE}
RUN useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin hitwatch \
    && install --directory --owner hitwatch --group hitwatch /var/cache/hitwatch
COPY --from=build /opt/hitwatch /opt/hitwatch
ENV PATH=/opt/hitwatch/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    HITWATCH_CACHE_DIR=/var/cache/hitwatch \
    HITWATCH_HOST=0.0.0.0 \
    HITWATCH_PORT=8050
USER 10001:10001
VOLUME /var/cache/hitwatch
EXPOSE 8050
# http.client, unlike urllib, ignores a proxy that is set for the downloads.
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD ["python", "-c", \
    "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['HITWATCH_PORT'])); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["hitwatch"]
CMD ["serve"]
