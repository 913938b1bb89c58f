apiVersion: batch/v1
kind: Job
metadata: { name: metaqnl-train }
spec:
  suspend: true
  template:
    spec:
      containers:
        - name: train
          resources: { requests: { cpu: "4" } }
          env:
            - { name: METAQNL_TLS_CERT, value: /tls/tls.crt }
            - { name: METAQNL_TLS_KEY, value: /tls/tls.key }
            - { name: METAQNL_TLS_CA, value: /tls/ca.crt }
          volumeMounts: [{ name: tls, mountPath: /tls, readOnly: true }]
      volumes: [{ name: tls, secret: { secretName: metaqnl-tls } }]
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: { name: metaqnl-data }
spec:
  resources: { requests: { storage: 128Gi } }
