# Nothing is allowed but DNS and what the policies below name.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: metaqnl-default }
spec:
  podSelector: {}
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: metaqnl-redis }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-redis } }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 6379 }]
      from:
        - { podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } } }
        - { podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-client } } }
---
# Label the namespace of your own Prometheus or collector with metaqnl/monitoring=true.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: metaqnl-silo }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } }
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 11111 }]
      from: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } } }]
    - ports: [{ port: 30000 }]
      from: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-client } } }]
    - ports: [{ port: 8080 }]
      from:
        - { podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-prometheus } } }
        - { namespaceSelector: { matchLabels: { metaqnl/monitoring: "true" } } }
  egress:
    - ports: [{ port: 11111 }]
      to: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } } }]
    - ports: [{ port: 6379 }]
      to: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-redis } } }]
    - ports: [{ port: 4317 }, { port: 4318 }]
      to: [{ namespaceSelector: { matchLabels: { metaqnl/monitoring: "true" } } }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: metaqnl-client }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-client } }
  policyTypes: [Egress]
  egress:
    - ports: [{ port: 30000 }]
      to: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } } }]
    - ports: [{ port: 6379 }]
      to: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-redis } } }]
