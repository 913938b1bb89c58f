apiVersion: 1
providers:
  - name: metaqnl
    type: file
    options: { path: /etc/grafana/dashboards }
