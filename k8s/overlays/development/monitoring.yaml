apiVersion: apps/v1
kind: Deployment
metadata: { name: metaqnl-prometheus }
spec:
  selector: { matchLabels: { app.kubernetes.io/name: metaqnl-prometheus } }
  template:
    metadata: { labels: { app.kubernetes.io/name: metaqnl-prometheus } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 65534, runAsGroup: 65534, fsGroup: 65534, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: prometheus
          image: prom/prometheus:v2.55.1
          ports: [{ name: http, containerPort: 9090 }]
          readinessProbe: { httpGet: { path: /-/ready, port: http } }
          resources:
            requests: { cpu: 100m, memory: 128Mi }
            limits: { memory: 512Mi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: config, mountPath: /etc/prometheus }
            - { name: data, mountPath: /prometheus }
      volumes:
        - { name: config, configMap: { name: metaqnl-prometheus } }
        - { name: data, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata: { name: metaqnl-prometheus }
spec:
  selector: { app.kubernetes.io/name: metaqnl-prometheus }
  ports: [{ name: http, port: 9090, targetPort: http }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: metaqnl-prometheus }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-prometheus } }
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 9090 }]
      from: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-grafana } } }]
  egress:
    - ports: [{ port: 8080 }]
      to: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } } }]
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: metaqnl-grafana }
spec:
  selector: { matchLabels: { app.kubernetes.io/name: metaqnl-grafana } }
  template:
    metadata: { labels: { app.kubernetes.io/name: metaqnl-grafana } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 472, runAsGroup: 472, fsGroup: 472, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: grafana
          image: grafana/grafana:11.4.0
          ports: [{ name: http, containerPort: 3000 }]
          readinessProbe: { httpGet: { path: /api/health, port: http } }
          resources:
            requests: { cpu: 100m, memory: 128Mi }
            limits: { memory: 512Mi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          envFrom: [{ configMapRef: { name: metaqnl-grafana-settings } }]
          volumeMounts:
            - { name: config, mountPath: /etc/grafana/provisioning/datasources/metaqnl.yaml, subPath: grafana-datasource.yaml }
            - { name: config, mountPath: /etc/grafana/provisioning/dashboards/metaqnl.yaml, subPath: grafana-provider.yaml }
            - { name: config, mountPath: /etc/grafana/dashboards/epochs.json, subPath: epochs.json }
            - { name: data, mountPath: /var/lib/grafana }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: metaqnl-grafana } }
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata: { name: metaqnl-grafana }
spec:
  selector: { app.kubernetes.io/name: metaqnl-grafana }
  ports: [{ name: http, port: 3000, targetPort: http }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: metaqnl-grafana }
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-grafana } }
  policyTypes: [Egress]
  egress:
    - ports: [{ port: 9090 }]
      to: [{ podSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-prometheus } } }]
