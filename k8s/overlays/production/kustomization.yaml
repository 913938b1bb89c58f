# Larger silos across nodes, with mutual TLS from a Secret named metaqnl-tls. The Job starts suspended, to wait for its data.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: metaqnl
resources:
  - ../../base
images:
  - { name: metaqnl, newName: registry.example/metaqnl, newTag: 0.1.0 }
patches:
  - path: silo.yaml
  - path: redis.yaml
  - path: job.yaml
  - target: { kind: StatefulSet, name: metaqnl-redis }
    patch: '[{ "op": "replace", "path": "/spec/volumeClaimTemplates/0/spec/resources/requests/storage", "value": "64Gi" }]'
