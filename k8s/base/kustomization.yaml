# It needs a Secret named metaqnl-redis, with the key "password". See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs: { app.kubernetes.io/part-of: metaqnl }
    includeTemplates: true
resources:
  - namespace.yaml
  - redis.yaml
  - silo.yaml
  - job.yaml
  - network-policies.yaml
