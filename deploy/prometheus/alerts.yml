# docs/operations/operations.md says what each alert means and what to do. alerts-test.yml tests them.
groups:
  - name: ratestream
    rules:
      - alert: RatestreamAbsent
        expr: absent(up{job="ratestream"} == 1)
        for: 5m
        labels: { severity: critical }
        annotations: { summary: No instance answers }

      # Only a processor reports lag, so this sees a plan whose API still answers with tables that no longer move.
      - alert: RatestreamNoProcessor
        expr: |
          max by (plan) (max_over_time(ratestream_ready[1h]))
            unless on (plan) (ratestream_lag_records and on (job, instance) ratestream_ready == 1)
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "No processor of {{ $labels.plan }} is ready" }

      - alert: RatestreamInstanceDown
        expr: up{job="ratestream"} == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} does not answer" }

      - alert: RatestreamNotReady
        expr: max by (plan, instance) (ratestream_ready) == 0
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} is not ready" }

      - alert: RatestreamKafkaDown
        expr: min by (plan) (ratestream_kafka_up) == 0
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.plan }} cannot reach Kafka" }

      - alert: RatestreamStalled
        expr: max by (plan, instance) (ratestream_stalled_seconds{part!~"book|rebalance"}) > 45
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} has work and makes no progress" }

      # A large book's fit and the restoring of stores may rightly take minutes.
      - alert: RatestreamLongWait
        expr: max by (plan, instance, part) (ratestream_stalled_seconds{part=~"book|rebalance"}) > 900
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} has waited 15 minutes for its {{ $labels.part }}" }

      - alert: RatestreamRegistryDown
        expr: |
          min by (plan) (ratestream_registry_up) == 0
            or sum by (plan) (ratestream_events{outcome="waiting"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Events of {{ $labels.plan }} wait for the schema registry" }

      # A rebuild or an import has a large lag too, but one that falls.
      - alert: RatestreamFallingBehind
        expr: |
          sum by (plan, generation) (ratestream_lag_records) > 10000
            and sum by (plan, generation) (ratestream_lag_records)
              >= sum by (plan, generation) (ratestream_lag_records offset 5m)
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.plan }} is behind its input and not gaining" }

      - alert: RatestreamTablesStale
        expr: max by (plan, generation) (ratestream_table_age_seconds) > 300
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "A table of {{ $labels.plan }} is waiting for its refit" }

      - alert: RatestreamFitFailing
        expr: sum by (plan, generation) (ratestream_tables{state="failed"}) > 0
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "A territory of {{ $labels.plan }} cannot be fitted" }

      - alert: RatestreamTooManyTerritories
        expr: sum by (plan, generation) (ratestream_tables{state="beyond-limit"}) > 0
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.plan }} has territories beyond its limit" }

      # The count dips while a partition moves between instances, so it is held against its own earlier peak.
      - alert: RatestreamEventsRejected
        expr: |
          sum by (plan, generation) (ratestream_events{outcome="rejected"})
            > max_over_time((sum by (plan, generation) (ratestream_events{outcome="rejected"}))[2h:5m] offset 30m)
        for: 2m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.plan }} has rejected new events" }

      - alert: RatestreamTablesKept
        expr: min by (plan) (ratestream_cut_age_seconds) > 900
        labels: { severity: warning }
        annotations: { summary: "The tables of {{ $labels.plan }} wait for a load or a backlog" }

      - alert: RatestreamClaimsMissing
        expr: max by (plan) (ratestream_valuation_problems) > 0
        for: 15m
        labels: { severity: critical }
        annotations: { summary: "The claims of {{ $labels.plan }} have stopped, or have a gap or an implausible date" }

      - alert: RatestreamLoadTimedOut
        expr: max by (plan) (ratestream_loads{state="timed-out"}) > 0
        labels: { severity: critical }
        annotations: { summary: "The tables of {{ $labels.plan }} may rest on half a load" }

      - alert: RatestreamApprovalWaiting
        expr: max by (plan) (ratestream_releases{state=~"needs_approval|paused"}) > 0
        for: 1h
        labels: { severity: warning }
        annotations: { summary: "Tables of {{ $labels.plan }} wait for an approval" }

      - alert: RatestreamTableWithheld
        expr: sum by (plan, generation) (ratestream_tables{state="withheld"}) > 0
        for: 1h
        labels: { severity: warning }
        annotations: { summary: "A territory of {{ $labels.plan }} has no table" }

      - alert: RatestreamConflicts
        expr: max by (plan, kind) (ratestream_conflicts) > 0
        for: 1h
        labels: { severity: info }
        annotations: { summary: "{{ $labels.plan }} has conflicts to look into" }

      - alert: RatestreamClaimsHeld
        expr: sum by (plan, generation) (ratestream_events{outcome="held"}) > 0
        for: 1d
        labels: { severity: info }
        annotations: { summary: "Claims of {{ $labels.plan }} wait for their exposure" }

      - alert: RatestreamSourceDown
        expr: max by (plan, topic) (ratestream_source_up) == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.plan }} cannot read its source {{ $labels.topic }}" }

      - alert: RatestreamUnlistedCodes
        expr: sum by (plan, topic) (increase(ratestream_source_unlisted_total[30m])) > 0 or sum by (plan, topic) (ratestream_source_unlisted_total unless ratestream_source_unlisted_total offset 30m) > 0
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.topic }} has codes that the maps of {{ $labels.plan }} do not list" }

      - alert: RatestreamOutOfBalance
        expr: max by (plan) (ratestream_balance_warnings) > 0
        for: 1h
        labels: { severity: info }
        annotations: { summary: "The prices of {{ $labels.plan }} do not add up to its experience" }

      - alert: RatestreamDrift
        expr: max by (plan, direction) (ratestream_drifting_tables) > 0
        for: 1h
        labels: { severity: warning }
        annotations: { summary: "Claims of {{ $labels.plan }} show a {{ $labels.direction }} from the tables in force" }

      - alert: RatestreamTwoGenerations
        expr: count by (plan) (count by (plan, generation) (ratestream_lag_records)) > 1
        for: 6h
        labels: { severity: info }
        annotations: { summary: "A change of {{ $labels.plan }} has not been finished" }

      - alert: RatestreamHeapFull
        expr: |
          sum by (plan, instance) (jvm_memory_used_bytes{job="ratestream", area="heap"})
            / sum by (plan, instance) (jvm_memory_max_bytes{job="ratestream", area="heap"} > 0) > 0.9
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} is short of heap" }
