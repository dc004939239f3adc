# promtool test rules alerts-test.yml. Each alert fires on its fault, and stays quiet on what only looks like it.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: one instance stops, and then the other
    interval: 1m
    input_series:
      - series: 'up{job="ratestream", instance="a"}'
        values: 1x4 0x30
      - series: 'up{job="ratestream", instance="b"}'
        values: 1 0 0 1x16 0x15
    alert_rule_test:
      - { eval_time: 4m, alertname: RatestreamInstanceDown }
      - eval_time: 15m
        alertname: RatestreamInstanceDown
        exp_alerts:
          - exp_labels: { severity: warning, job: ratestream, instance: a }
            exp_annotations: { summary: a does not answer }
      - { eval_time: 15m, alertname: RatestreamAbsent }
      - eval_time: 30m
        alertname: RatestreamAbsent
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No instance answers }

  - name: the processor goes, while the API stays
    interval: 1m
    input_series:
      - series: 'ratestream_ready{job="ratestream", instance="a", plan="motor"}'
        values: 1x9 stale
      - series: 'ratestream_lag_records{job="ratestream", instance="a", plan="motor", generation="g1"}'
        values: 0x9 stale
      - series: 'ratestream_ready{job="ratestream", instance="b", plan="motor"}'
        values: 1x30
    alert_rule_test:
      - { eval_time: 12m, alertname: RatestreamNoProcessor }
      - eval_time: 20m
        alertname: RatestreamNoProcessor
        exp_alerts:
          - exp_labels: { severity: critical, plan: motor }
            exp_annotations: { summary: No processor of motor is ready }

  - name: one instance restores its stores, and another never starts
    interval: 1m
    input_series:
      - series: 'ratestream_ready{job="ratestream", instance="a", plan="motor"}'
        values: 0x9 1x20
      - series: 'ratestream_ready{job="ratestream", instance="b", plan="motor"}'
        values: 0x30
    alert_rule_test:
      - { eval_time: 9m, alertname: RatestreamNotReady }
      - eval_time: 20m
        alertname: RatestreamNotReady
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, instance: b }
            exp_annotations: { summary: b is not ready }

  - name: Kafka restarts, and later stays down
    interval: 1m
    input_series:
      - series: 'ratestream_kafka_up{job="ratestream", instance="a", plan="motor"}'
        values: 1 0 0 1x6 0x10
    alert_rule_test:
      - { eval_time: 8m, alertname: RatestreamKafkaDown }
      - eval_time: 18m
        alertname: RatestreamKafkaDown
        exp_alerts:
          - exp_labels: { severity: critical, plan: motor }
            exp_annotations: { summary: motor cannot reach Kafka }

  - name: no instance can read a source
    interval: 1m
    input_series:
      - series: 'ratestream_source_up{job="ratestream", instance="a", plan="motor", topic="policies"}'
        values: 0x9
    alert_rule_test:
      - eval_time: 8m
        alertname: RatestreamSourceDown
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, topic: policies }
            exp_annotations: { summary: motor cannot read its source policies }

  - name: a source has an unlisted code before the first scrape, and another later
    interval: 1m
    input_series:
      - series: 'ratestream_source_unlisted_total{job="ratestream", instance="a", plan="motor", topic="policies"}'
        values: 1x49 2x10
    alert_rule_test:
      - eval_time: 5m
        alertname: RatestreamUnlistedCodes
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, topic: policies }
            exp_annotations: { summary: policies has codes that the maps of motor do not list }
      - { eval_time: 45m, alertname: RatestreamUnlistedCodes }
      - eval_time: 55m
        alertname: RatestreamUnlistedCodes
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, topic: policies }
            exp_annotations: { summary: policies has codes that the maps of motor do not list }

  - name: the registry is down, and later events wait though it answers
    interval: 1m
    input_series:
      - series: 'ratestream_registry_up{job="ratestream", instance="a", plan="motor", generation="g1"}'
        values: 0x9 1x30
      - series: 'ratestream_events{job="ratestream", instance="a", plan="motor", generation="g1", outcome="waiting"}'
        values: 0x19 3x20
    alert_rule_test:
      - eval_time: 8m
        alertname: RatestreamRegistryDown
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor }
            exp_annotations: { summary: Events of motor wait for the schema registry }
      - { eval_time: 15m, alertname: RatestreamRegistryDown }
      - eval_time: 30m
        alertname: RatestreamRegistryDown
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor }
            exp_annotations: { summary: Events of motor wait for the schema registry }

  - name: a large lag falls, and then stops falling
    interval: 1m
    input_series:
      - series: 'ratestream_lag_records{job="ratestream", instance="a", plan="motor", generation="g1"}'
        values: 900000-20000x29 300000x30
      - series: 'ratestream_lag_records{job="ratestream", instance="b", plan="motor", generation="g2"}'
        values: 0+100x60
    alert_rule_test:
      - { eval_time: 29m, alertname: RatestreamFallingBehind }
      - eval_time: 55m
        alertname: RatestreamFallingBehind
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, generation: g1 }
            exp_annotations: { summary: motor is behind its input and not gaining }

  - name: a table waits for its timer, and later for ever
    interval: 1m
    input_series:
      - series: 'ratestream_table_age_seconds{job="ratestream", instance="a", plan="motor", generation="g1"}'
        values: 30x14 60+60x20
    alert_rule_test:
      - { eval_time: 14m, alertname: RatestreamTablesStale }
      - eval_time: 30m
        alertname: RatestreamTablesStale
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, generation: g1 }
            exp_annotations: { summary: A table of motor is waiting for its refit }

  - name: a withheld table is no failure
    interval: 1m
    input_series:
      - series: 'ratestream_tables{job="ratestream", instance="a", plan="motor", generation="g1", state="withheld"}'
        values: 2x40
      - series: 'ratestream_tables{job="ratestream", instance="a", plan="motor", generation="g1", state="failed"}'
        values: 0x14 1x25
    alert_rule_test:
      - { eval_time: 14m, alertname: RatestreamFitFailing }
      - eval_time: 30m
        alertname: RatestreamFitFailing
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, generation: g1 }
            exp_annotations: { summary: A territory of motor cannot be fitted }

  - name: old rejections move to another instance, and later a new one comes
    interval: 1m
    input_series:
      - series: 'ratestream_events{job="ratestream", instance="a", plan="motor", generation="g1", outcome="rejected"}'
        values: 7x9 0x110
      - series: 'ratestream_events{job="ratestream", instance="b", plan="motor", generation="g1", outcome="rejected"}'
        values: 0x19 7x39 8x60
    alert_rule_test:
      - { eval_time: 25m, alertname: RatestreamEventsRejected }
      - { eval_time: 45m, alertname: RatestreamEventsRejected }
      - eval_time: 65m
        alertname: RatestreamEventsRejected
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, generation: g1 }
            exp_annotations: { summary: motor has rejected new events }
      - { eval_time: 100m, alertname: RatestreamEventsRejected }

  - name: claims are held briefly, and later for a day
    interval: 5m
    input_series:
      - series: 'ratestream_events{job="ratestream", instance="a", plan="motor", generation="g1", outcome="held"}'
        values: 4x2 0 1x300
    alert_rule_test:
      - { eval_time: 24h10m, alertname: RatestreamClaimsHeld }
      - eval_time: 24h25m
        alertname: RatestreamClaimsHeld
        exp_alerts:
          - exp_labels: { severity: info, plan: motor, generation: g1 }
            exp_annotations: { summary: Claims of motor wait for their exposure }

  - name: a stream thread blocks while the book is being fitted
    interval: 1m
    input_series:
      - series: 'ratestream_stalled_seconds{job="ratestream", instance="a", plan="motor", part="stream-thread"}'
        values: 0x4 60+60x15
      - series: 'ratestream_stalled_seconds{job="ratestream", instance="a", plan="motor", part="book"}'
        values: 0+60x20
    alert_rule_test:
      - { eval_time: 4m, alertname: RatestreamStalled }
      - eval_time: 5m
        alertname: RatestreamStalled
        exp_alerts:
          - exp_labels: { severity: critical, plan: motor, instance: a }
            exp_annotations: { summary: a has work and makes no progress }
      - { eval_time: 10m, alertname: RatestreamLongWait }
      - eval_time: 17m
        alertname: RatestreamLongWait
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, instance: a, part: book }
            exp_annotations: { summary: a has waited 15 minutes for its book }

  - name: a feed sends addresses as territories
    interval: 1m
    input_series:
      - series: 'ratestream_tables{job="ratestream", instance="a", plan="motor", generation="g1", state="beyond-limit"}'
        values: 0x2 30000x5
    alert_rule_test:
      - { eval_time: 2m, alertname: RatestreamTooManyTerritories }
      - eval_time: 4m
        alertname: RatestreamTooManyTerritories
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, generation: g1 }
            exp_annotations: { summary: motor has territories beyond its limit }

  - name: an old generation is left running
    interval: 5m
    input_series:
      - series: 'ratestream_lag_records{job="ratestream", instance="a", plan="motor", generation="g1"}'
        values: 0x100
      - series: 'ratestream_lag_records{job="ratestream", instance="b", plan="motor", generation="g2"}'
        values: _x12 0x88
    alert_rule_test:
      - { eval_time: 6h30m, alertname: RatestreamTwoGenerations }
      - eval_time: 7h10m
        alertname: RatestreamTwoGenerations
        exp_alerts:
          - exp_labels: { severity: info, plan: motor }
            exp_annotations: { summary: A change of motor has not been finished }

  - name: the book stays out of balance
    interval: 5m
    input_series:
      - series: 'ratestream_balance_warnings{job="ratestream", instance="a", plan="motor"}'
        values: 0x3 1x30
    alert_rule_test:
      - { eval_time: 1h, alertname: RatestreamOutOfBalance }
      - eval_time: 1h30m
        alertname: RatestreamOutOfBalance
        exp_alerts:
          - exp_labels: { severity: info, plan: motor }
            exp_annotations: { summary: The prices of motor do not add up to its experience }

  - name: the claims feed falls silent, and recovers
    interval: 1m
    input_series:
      - series: 'ratestream_valuation_problems{job="ratestream", instance="a", plan="motor", generation="g1"}'
        values: 0x4 1x24 0x10
    alert_rule_test:
      - { eval_time: 10m, alertname: RatestreamClaimsMissing }
      - { eval_time: 35m, alertname: RatestreamClaimsMissing }
      - eval_time: 25m
        alertname: RatestreamClaimsMissing
        exp_alerts:
          - exp_labels: { severity: critical, plan: motor }
            exp_annotations: { summary: "The claims of motor have stopped, or have a gap or an implausible date" }

  - name: a load holds the tables, and then times out
    interval: 1m
    input_series:
      - series: 'ratestream_cut_age_seconds{job="ratestream", instance="a", plan="motor", generation="g1"}'
        values: 0+60x19 0x10
      - series: 'ratestream_loads{job="ratestream", instance="a", plan="motor", generation="g1", state="timed-out"}'
        values: 0x19 1x10
    alert_rule_test:
      - { eval_time: 10m, alertname: RatestreamTablesKept }
      - { eval_time: 18m, alertname: RatestreamLoadTimedOut }
      - eval_time: 18m
        alertname: RatestreamTablesKept
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor }
            exp_annotations: { summary: The tables of motor wait for a load or a backlog }
      - eval_time: 25m
        alertname: RatestreamLoadTimedOut
        exp_alerts:
          - exp_labels: { severity: critical, plan: motor }
            exp_annotations: { summary: The tables of motor may rest on half a load }

  - name: frequency drifts upwards
    interval: 5m
    input_series:
      - series: 'ratestream_drifting_tables{instance="a", plan="motor", direction="rise"}'
        values: 0x3 2x30
      - series: 'ratestream_drifting_tables{instance="a", plan="motor", direction="fall"}'
        values: 0x34
    alert_rule_test:
      - { eval_time: 1h, alertname: RatestreamDrift }
      - eval_time: 1h30m
        alertname: RatestreamDrift
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, direction: rise }
            exp_annotations: { summary: Claims of motor show a rise from the tables in force }

  - name: a collection frees the heap, and later does not
    interval: 1m
    input_series:
      - series: 'jvm_memory_used_bytes{job="ratestream", instance="a", plan="motor", area="heap", id="G1 Old Gen"}'
        values: 950x9 300 950x30
      - series: 'jvm_memory_max_bytes{job="ratestream", instance="a", plan="motor", area="heap", id="G1 Old Gen"}'
        values: 1000x41
      - series: 'jvm_memory_max_bytes{job="ratestream", instance="a", plan="motor", area="heap", id="G1 Eden Space"}'
        values: -1+0x41
    alert_rule_test:
      - { eval_time: 20m, alertname: RatestreamHeapFull }
      - eval_time: 30m
        alertname: RatestreamHeapFull
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, instance: a }
            exp_annotations: { summary: a is short of heap }

  - name: RatestreamApprovalWaiting passes over what is dealt with in an hour
    interval: 1m
    input_series:
      - series: 'ratestream_releases{job="ratestream", instance="a", plan="motor", state="needs_approval"}'
        values: 1x50 0x9 2x70
    alert_rule_test:
      - { eval_time: 90m, alertname: RatestreamApprovalWaiting }
      - eval_time: 125m
        alertname: RatestreamApprovalWaiting
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor }
            exp_annotations: { summary: Tables of motor wait for an approval }

  - name: RatestreamTableWithheld passes over what is dealt with in an hour
    interval: 1m
    input_series:
      - series: 'ratestream_tables{job="ratestream", instance="a", plan="motor", generation="g1", state="withheld"}'
        values: 1x50 0x9 2x70
    alert_rule_test:
      - { eval_time: 90m, alertname: RatestreamTableWithheld }
      - eval_time: 125m
        alertname: RatestreamTableWithheld
        exp_alerts:
          - exp_labels: { severity: warning, plan: motor, generation: g1 }
            exp_annotations: { summary: A territory of motor has no table }

  - name: RatestreamConflicts passes over what is dealt with in an hour
    interval: 1m
    input_series:
      - series: 'ratestream_conflicts{job="ratestream", instance="a", plan="motor", kind="events"}'
        values: 1x50 0x9 2x70
    alert_rule_test:
      - { eval_time: 90m, alertname: RatestreamConflicts }
      - eval_time: 125m
        alertname: RatestreamConflicts
        exp_alerts:
          - exp_labels: { severity: info, plan: motor, kind: events }
            exp_annotations: { summary: motor has conflicts to look into }
