# Settings come from the shell or from a file named .env; see docs/deployment.md.

x-service: &service
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  volumes:
    - cache:/var/cache/hitwatch
    # Your own sources, subscriptions, data files and certificates. The settings that name one
    # take its path in the container, such as HITWATCH_SOURCES=/etc/hitwatch/sources.toml.
    - ${HITWATCH_CONFIG_DIR:-./config}:/etc/hitwatch:ro
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  logging:
    driver: json-file
    options: { max-size: 10m, max-file: "5" }
  # A name with no value is passed on only if it is set.
  environment:
    - HITWATCH_DATA
    - HITWATCH_SOURCES
    - HITWATCH_SUBSCRIPTIONS
    - HITWATCH_PUBLIC_URL
    - HITWATCH_MIRROR_URL
    - HITWATCH_JHU_URL
    - HITWATCH_OWID_URL
    - HITWATCH_FETCH_TIMEOUT_SECONDS
    - HITWATCH_REFRESH_SOURCES
    - HITWATCH_UPLOADS
    - HITWATCH_UPLOAD_DAYS
    - HITWATCH_UPLOAD_QUOTA_MB
    - HITWATCH_URL_PREFIX
    - HITWATCH_PROXIES
    - HITWATCH_WORKERS
    - HTTPS_PROXY
    - HTTP_PROXY
    - NO_PROXY
    - REQUESTS_CA_BUNDLE

services:
  web:
    <<: *service
    ports: ["${HITWATCH_PUBLISH:-127.0.0.1:8050}:8050"]

  refresher:
    <<: *service
    command: [refresh, --every, "${HITWATCH_REFRESH_HOURS:-6}"]
    # The image's check asks the web server. Watch hours_since_check in /healthz instead.
    healthcheck: { disable: true }
    # So that the web service alone gives a new volume its owner.
    depends_on: [web]

volumes:
  cache:
