apiVersion: apps/v1
kind: Deployment
metadata: { name: metaqnl-silo }
spec:
  # The autoscaler sets the number of replicas.
  selector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } }
  strategy: { rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  template:
    metadata: { labels: { app.kubernetes.io/name: metaqnl-silo } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, seccompProfile: { type: RuntimeDefault } }
      # A silo drains for up to 20 seconds.
      terminationGracePeriodSeconds: 40
      containers:
        - name: silo
          image: metaqnl
          args: [silo, --bind, 0.0.0.0, --advertise, $(POD_IP), --silo-port, "11111", --gateway-port, "30000", --http-port, "8080", --log-format, json, --patience, 5m]
          env:
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - { name: OTEL_RESOURCE_ATTRIBUTES, value: k8s.pod.name=$(POD_NAME) }
            - { name: METAQNL_REDIS, value: "metaqnl-redis:6379" }
            - name: METAQNL_REDIS_PASSWORD
              valueFrom: { secretKeyRef: { name: metaqnl-redis, key: password } }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: http, containerPort: 8080 }
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 60 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 3 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, periodSeconds: 5, timeoutSeconds: 5 }
          # A silo computes on as many threads as its CPU limit has cores.
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: tmp, mountPath: /tmp }]
      volumes: [{ name: tmp, emptyDir: { sizeLimit: 64Mi } }]
---
# For Prometheus and for people. Silos and clients find each other through Redis.
apiVersion: v1
kind: Service
metadata: { name: metaqnl-silo }
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: metaqnl-silo }
  ports: [{ name: http, port: 8080, targetPort: http }]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: metaqnl-silo }
spec:
  maxUnavailable: 1
  selector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: { name: metaqnl-silo }
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: metaqnl-silo }
  minReplicas: 2
  maxReplicas: 4
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 70 } }
  behavior:
    # Silos are idle during a solve, and are needed again right after it.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies: [{ type: Pods, value: 1, periodSeconds: 60 }]
