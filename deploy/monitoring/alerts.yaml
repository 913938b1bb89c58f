groups:
  - name: metaqnl
    rules:
      - alert: MetaQnlRunStalled
        expr: |
          max by (run) (metaqnl_run_running) == 1
          and max by (run) (changes(metaqnl_run_phase[30m])) == 0
          and max by (run) (changes(metaqnl_run_epoch[30m])) == 0
          and max by (run) (changes(metaqnl_run_examples_done[30m])) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Run {{ $labels.run }} has not moved for half an hour.
      - alert: MetaQnlCheckpointOld
        expr: min by (run) (metaqnl_run_checkpoint_age_seconds) > 300
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: Run {{ $labels.run }} has not saved a checkpoint for five minutes.
      # A silo that is drained keeps answering until it has left, so scaling down does not set this off.
      - alert: MetaQnlSiloLost
        expr: up{job="metaqnl"} == 0 or absent(up{job="metaqnl"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: A silo does not answer, or there is none.
