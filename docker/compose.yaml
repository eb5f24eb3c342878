# Copy env.example to .env beside this file, fill it in, and run `docker compose up --detach`.
name: lakmus

x-lakmus: &lakmus
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    DATABASE_URL: postgres://lakmus:${POSTGRES_PASSWORD:?set it in .env}@postgres/lakmus
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    LAKMUS_SECRET_KEY: ${LAKMUS_SECRET_KEY:?set it in .env}
    LAKMUS_URL: ${LAKMUS_URL:?set it in .env}
    EMAIL_URL: ${EMAIL_URL:?set it in .env}
    LAKMUS_FROM_EMAIL: ${LAKMUS_FROM_EMAIL:?set it in .env}
    LAKMUS_PROXIES: ${LAKMUS_PROXIES:-1}
    LAKMUS_TIME_ZONE: ${LAKMUS_TIME_ZONE:-UTC}
    LAKMUS_WORKERS: ${LAKMUS_WORKERS:-2}
    # Empty counts as unset.
    LAKMUS_API_RATE_LIMIT: ${LAKMUS_API_RATE_LIMIT:-}
    LAKMUS_MAIL_QUIET_SECONDS: ${LAKMUS_MAIL_QUIET_SECONDS:-}
    LAKMUS_HEARTBEAT_SECONDS: ${LAKMUS_HEARTBEAT_SECONDS:-}
    LAKMUS_LOG_FORMAT: ${LAKMUS_LOG_FORMAT:-}
    LAKMUS_LOG_LEVEL: ${LAKMUS_LOG_LEVEL:-}
  volumes:
    - data:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  init: true
  restart: unless-stopped

x-check: &check
  interval: 15s
  timeout: 10s
  start_period: 120s

services:
  web:
    <<: *lakmus
    command: [web]
    # For the proxy on this machine, which ends TLS.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *check
      test: [CMD, entrypoint, health, web]

  worker:
    <<: *lakmus
    command: [worker]
    stop_grace_period: 2m
    healthcheck:
      <<: *check
      test: [CMD, entrypoint, health, worker]

  scheduler:
    <<: *lakmus
    command: [scheduler]
    healthcheck:
      <<: *check
      test: [CMD, entrypoint, health, scheduler]

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: lakmus
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    shm_size: 256mb
    restart: unless-stopped
    healthcheck:
      <<: *check
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, lakmus]

  redis:
    image: redis:7
    # It holds nothing that needs keeping.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    restart: unless-stopped
    healthcheck:
      <<: *check
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

volumes:
  data:
  database:
