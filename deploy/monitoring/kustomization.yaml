# The files that Compose mounts, as config maps for Kubernetes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - { name: metaqnl-prometheus, files: [prometheus.yml=prometheus.yaml, alerts.yaml] }
  - { name: metaqnl-grafana, files: [grafana-datasource.yaml, grafana-provider.yaml, epochs.json] }
  - { name: metaqnl-grafana-settings, envs: [grafana.env] }
