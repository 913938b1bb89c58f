# Submits /data/train.jsonl, waits, and saves /data/model/model.qnl. A new pod attaches to the same run by its id.
apiVersion: batch/v1
kind: Job
metadata: { name: metaqnl-train }
spec:
  backoffLimit: 20
  podFailurePolicy:
    rules:
      - { action: Ignore, onPodConditions: [{ type: DisruptionTarget, status: "True" }] }
      # Bad input stays bad.
      - { action: FailJob, onExitCodes: { containerName: train, operator: In, values: [2] } }
  template:
    metadata: { labels: { app.kubernetes.io/name: metaqnl-client } }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, seccompProfile: { type: RuntimeDefault } }
      restartPolicy: Never
      containers:
        - name: train
          image: metaqnl
          args: [train, /data/train.jsonl, --run-id, $(RUN_ID), --out, /data/model, --patience, 10m]
          env:
            - { name: RUN_ID, value: first }
            - { name: METAQNL_REDIS, value: "metaqnl-redis:6379" }
            - name: METAQNL_REDIS_PASSWORD
              valueFrom: { secretKeyRef: { name: metaqnl-redis, key: password } }
          resources:
            requests: { cpu: 500m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: data, persistentVolumeClaim: { claimName: metaqnl-data } }
        - { name: tmp, emptyDir: { sizeLimit: 64Mi } }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: { name: metaqnl-data }
spec:
  accessModes: [ReadWriteOnce]
  resources: { requests: { storage: 4Gi } }
