global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: metaqnl
    # The name has an address for each silo, both in Compose and as a headless service.
    dns_sd_configs:
      - { names: [metaqnl-silo], type: A, port: 8080, refresh_interval: 10s }
