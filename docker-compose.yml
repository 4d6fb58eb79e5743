# `docker compose up`, then open http://localhost:8080. See docs/running/docker.md.

# A setting without a value is passed on from the shell or from .env, if it is set there.
x-settings-of-both-roles: &settings-of-both-roles
  AMQP_URL: amqp://gistmark:${RABBITMQ_PASSWORD:-gistmark}@rabbitmq:5672/%2f
  GISTMARK_QUEUE_PREFIX:
  GISTMARK_LOG_LEVEL:
  GISTMARK_LOG_FORMAT:

x-checks: &checks
  interval: 10s
  timeout: 10s
  retries: 5
  start_period: 60s

x-gistmark: &gistmark
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: gistmark
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-gistmark}
      POSTGRES_DB: gistmark
    shm_size: 256mb
    networks: [database]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *checks
      # Checks TCP, because Postgres accepts connections on its Unix socket while it is still setting up a new volume.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gistmark]

  rabbitmq:
    # A volume from 4.1 must pass through 4.2 to reach 4.3. See docs/running/upgrading.md.
    image: rabbitmq:${RABBITMQ_VERSION:-4.2}
    restart: unless-stopped
    # RabbitMQ stores its queues under its host name, which would otherwise change after each `down`.
    hostname: rabbitmq
    # A command run as root can leave a cookie file that the server cannot read.
    user: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: gistmark
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:-gistmark}
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      <<: *checks
      # The port opens at the end of the start. rabbitmq-diagnostics would use over a second of CPU for each check.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5672"]

  api:
    <<: *gistmark
    command: [api]
    environment:
      <<: *settings-of-both-roles
      DATABASE_URL: postgres://gistmark:${POSTGRES_PASSWORD:-gistmark}@postgres:5432/gistmark
      GISTMARK_LISTEN: 0.0.0.0:8080
      # Safe only while the port below is published on loopback, or once there is an account.
      GISTMARK_OPEN: ${GISTMARK_OPEN:-true}
      GISTMARK_PUBLIC_URL:
      GISTMARK_CORS_ORIGINS:
      GISTMARK_HOST_CONCURRENCY:
      GISTMARK_HOST_DELAY_MS:
      GISTMARK_LEASE_SECS:
      GISTMARK_RECHECK_DAYS:
      GISTMARK_MEANING:
      HF_ENDPOINT:
    # Keeps the model for search by meaning, once it is downloaded.
    volumes: ["models:/data"]
    ports: ["127.0.0.1:${GISTMARK_PORT:-8080}:8080"]
    networks: [default, database]
    depends_on:
      postgres: { condition: service_healthy }
      rabbitmq: { condition: service_healthy }
    healthcheck:
      <<: *checks
      test: [CMD, gistmark, health]

  worker:
    <<: *gistmark
    command: [worker]
    environment:
      <<: *settings-of-both-roles
      GISTMARK_FETCH_ALLOW:
      GISTMARK_FETCH_PROXY:
      GISTMARK_WORKER_CONCURRENCY:
      GISTMARK_LLM_URL:
      GISTMARK_LLM_MODEL:
      GISTMARK_LLM_API_KEY:
      GISTMARK_LLM_TIMEOUT_SECS:
      GISTMARK_LLM_CONCURRENCY:
    # For a language model on the host. Only Docker Desktop defines this name by itself.
    extra_hosts: ["host.docker.internal:host-gateway"]
    depends_on:
      rabbitmq: { condition: service_healthy }
    healthcheck:
      <<: *checks
      test: [CMD, gistmark, health, --worker]

networks:
  # The workers read untrusted pages, so they have no route to the database.
  database:
    internal: true

volumes:
  models:
  postgres:
  rabbitmq:
