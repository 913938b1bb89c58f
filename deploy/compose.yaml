# See docs/kubernetes.md. Only Grafana and Prometheus are published, and only on loopback.
name: metaqnl

x-metaqnl: &metaqnl
  image: metaqnl
  build: { context: .., dockerfile: deploy/Dockerfile }
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    METAQNL_REDIS: redis:6379
    METAQNL_REDIS_PASSWORD: ${REDIS_PASSWORD:?Set REDIS_PASSWORD}
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
    # Prometheus scrapes the metrics.
    OTEL_METRICS_EXPORTER: none

services:
  redis:
    image: redis:7.4
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction, --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD}"]
    volumes: ["redis:/data"]
    restart: unless-stopped

  metaqnl-silo:
    <<: *metaqnl
    entrypoint: [sh, -c, 'exec metaqnl silo --bind 0.0.0.0 --advertise "$$(hostname -i | cut -d" " -f1)" --log-format json']
    depends_on: [redis, collector]
    deploy: { replicas: 2 }
    stop_grace_period: 40s
    restart: unless-stopped

  # docker compose run --rm client COMMAND
  client:
    <<: *metaqnl
    profiles: [client]
    volumes: ["data:/data"]

  collector:
    image: otel/opentelemetry-collector:0.115.1
    volumes: ["./collector.yaml:/etc/otelcol/config.yaml:ro"]
    restart: unless-stopped

  metaqnl-prometheus:
    image: prom/prometheus:v2.55.1
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./monitoring/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./monitoring/alerts.yaml:/etc/prometheus/alerts.yaml:ro
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.4.0
    ports: ["127.0.0.1:3000:3000"]
    env_file: [monitoring/grafana.env]
    volumes:
      - ./monitoring/grafana-datasource.yaml:/etc/grafana/provisioning/datasources/metaqnl.yaml:ro
      - ./monitoring/grafana-provider.yaml:/etc/grafana/provisioning/dashboards/metaqnl.yaml:ro
      - ./monitoring/epochs.json:/etc/grafana/dashboards/epochs.json:ro
    restart: unless-stopped

volumes:
  redis:
  data:
