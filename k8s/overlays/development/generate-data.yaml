apiVersion: batch/v1
kind: Job
metadata: { name: metaqnl-train }
spec:
  template:
    spec:
      initContainers:
        - name: generate
          image: metaqnl
          args: [generate, proofwriter, --count, $(QUESTIONS), --seed, "1", --out, /data/train.jsonl]
          env: [{ name: QUESTIONS, value: "1000000" }]
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
