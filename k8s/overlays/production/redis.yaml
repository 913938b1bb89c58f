apiVersion: apps/v1
kind: StatefulSet
metadata: { name: metaqnl-redis }
spec:
  template:
    spec:
      containers:
        - name: redis
          env: [{ name: MAX_MEMORY, value: 12gb }]
          resources:
            requests: { cpu: "1", memory: 16Gi }
            limits: { memory: 16Gi }
