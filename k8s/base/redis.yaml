apiVersion: apps/v1
kind: StatefulSet
metadata: { name: metaqnl-redis }
spec:
  serviceName: metaqnl-redis
  replicas: 1
  selector: { matchLabels: { app.kubernetes.io/name: metaqnl-redis } }
  template:
    metadata: { labels: { app.kubernetes.io/name: metaqnl-redis } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 999, runAsGroup: 999, fsGroup: 999, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: redis
          image: redis:7.4
          # Short of the memory limit, a full Redis refuses writes and holds runs up. At the limit it would be killed.
          args: [redis-server, --dir, /data, --appendonly, "yes", --save, "", --maxmemory, $(MAX_MEMORY), --maxmemory-policy, noeviction, --requirepass, $(REDISCLI_AUTH)]
          env:
            - { name: MAX_MEMORY, value: 600mb }
            - name: REDISCLI_AUTH
              valueFrom: { secretKeyRef: { name: metaqnl-redis, key: password } }
          ports: [{ name: redis, containerPort: 6379 }]
          readinessProbe: { exec: { command: [sh, -c, "redis-cli ping | grep -q PONG"] }, periodSeconds: 5 }
          livenessProbe: { tcpSocket: { port: redis }, periodSeconds: 10, failureThreshold: 6 }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: data, mountPath: /data }]
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 4Gi } }
---
apiVersion: v1
kind: Service
metadata: { name: metaqnl-redis }
spec:
  selector: { app.kubernetes.io/name: metaqnl-redis }
  ports: [{ name: redis, port: 6379, targetPort: redis }]
