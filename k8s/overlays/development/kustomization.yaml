# Two small silos, generated data, and a Prometheus and Grafana of their own.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: metaqnl
resources:
  - ../../base
  - ../../../deploy/monitoring
  - monitoring.yaml
images:
  - { name: metaqnl, newTag: dev }
patches:
  - path: generate-data.yaml
