rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - name: Only a run that is running and does not move is stalled
    interval: 1m
    input_series:
      - { series: 'metaqnl_run_running{run="stuck"}', values: 1x60 }
      - { series: 'metaqnl_run_phase{run="stuck",phase="prune"}', values: 1x60 }
      - { series: 'metaqnl_run_epoch{run="stuck"}', values: 0+1x10 10x50 }
      - { series: 'metaqnl_run_examples_done{run="stuck"}', values: 500x60 }
      - { series: 'metaqnl_run_running{run="busy"}', values: 1x60 }
      - { series: 'metaqnl_run_phase{run="busy",phase="check"}', values: 1x60 }
      - { series: 'metaqnl_run_epoch{run="busy"}', values: 3x60 }
      - { series: 'metaqnl_run_examples_done{run="busy"}', values: 0+1000x60 }
      - { series: 'metaqnl_run_running{run="done"}', values: 0x60 }
      - { series: 'metaqnl_run_phase{run="done",phase="finish"}', values: 0x60 }
      - { series: 'metaqnl_run_epoch{run="done"}', values: 4x60 }
      - { series: 'metaqnl_run_examples_done{run="done"}', values: 500x60 }
    alert_rule_test:
      - { eval_time: 30m, alertname: MetaQnlRunStalled, exp_alerts: [] }
      - eval_time: 50m
        alertname: MetaQnlRunStalled
        exp_alerts:
          - exp_labels: { severity: warning, run: stuck }
            exp_annotations: { summary: Run stuck has not moved for half an hour. }
  - name: A checkpoint is old after five minutes
    interval: 1m
    input_series:
      - { series: 'metaqnl_run_checkpoint_age_seconds{run="stuck"}', values: 0+60x10 }
      - { series: 'metaqnl_run_checkpoint_age_seconds{run="busy"}', values: 2x10 }
    alert_rule_test:
      - { eval_time: 5m, alertname: MetaQnlCheckpointOld, exp_alerts: [] }
      - eval_time: 8m
        alertname: MetaQnlCheckpointOld
        exp_alerts:
          - exp_labels: { severity: warning, run: stuck }
            exp_annotations: { summary: Run stuck has not saved a checkpoint for five minutes. }
  - name: A silo that stops answering is lost, and one that leaves is not
    interval: 1m
    input_series:
      - { series: 'up{job="metaqnl",instance="a"}', values: 1x10 }
      - { series: 'up{job="metaqnl",instance="b"}', values: 1x4 0x5 }
      - { series: 'up{job="metaqnl",instance="c"}', values: 1x2 stale }
    alert_rule_test:
      - { eval_time: 4m, alertname: MetaQnlSiloLost, exp_alerts: [] }
      - eval_time: 8m
        alertname: MetaQnlSiloLost
        exp_alerts:
          - exp_labels: { severity: critical, job: metaqnl, instance: b }
            exp_annotations: { summary: "A silo does not answer, or there is none." }
      - eval_time: 20m
        alertname: MetaQnlSiloLost
        exp_alerts:
          - exp_labels: { severity: critical, job: metaqnl }
            exp_annotations: { summary: "A silo does not answer, or there is none." }
