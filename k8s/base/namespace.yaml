apiVersion: v1
kind: Namespace
metadata:
  name: metaqnl
  labels: { pod-security.kubernetes.io/enforce: restricted }
