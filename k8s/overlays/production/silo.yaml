apiVersion: apps/v1
kind: Deployment
metadata: { name: metaqnl-silo }
spec:
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: { app.kubernetes.io/name: metaqnl-silo } }
      containers:
        - name: silo
          resources:
            requests: { cpu: "4", memory: 2Gi }
            limits: { cpu: "4", memory: 4Gi }
          env:
            - { name: METAQNL_TLS_CERT, value: /tls/tls.crt }
            - { name: METAQNL_TLS_KEY, value: /tls/tls.key }
            - { name: METAQNL_TLS_CA, value: /tls/ca.crt }
          volumeMounts: [{ name: tls, mountPath: /tls, readOnly: true }]
      volumes: [{ name: tls, secret: { secretName: metaqnl-tls } }]
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: { name: metaqnl-silo }
spec: { minReplicas: 3, maxReplicas: 16 }
