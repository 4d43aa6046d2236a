# promtool test rules alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: Every node reports the same queue, and that is one alert
    interval: 1m
    input_series:
      - { series: 'postern_queue_oldest_age_seconds{instance="a",lane="transactional",domain="other"}', values: 0+60x20 }
      - { series: 'postern_queue_oldest_age_seconds{instance="b",lane="transactional",domain="other"}', values: 0+60x20 }
      - { series: 'postern_queue_oldest_age_seconds{instance="a",lane="bulk",domain="other"}', values: 0+60x20 }
    alert_rule_test:
      - { eval_time: 10m, alertname: PosternTransactionalMailLate }
      - eval_time: 12m
        alertname: PosternTransactionalMailLate
        exp_alerts:
          - exp_labels: { severity: critical, domain: other }
            exp_annotations: { summary: Transactional mail to other has waited 12m 0s }
  - name: A breaker that closes between failures still counts, and one failure does not
    interval: 1m
    input_series:
      - { series: 'postern_provider_breaker_closed{provider="flapping"}', values: 0 1 0 1 0 1 0 1 0 1 }
      - { series: 'postern_provider_breaker_closed{provider="mended"}', values: 0 1 1 1 1 1 1 1 1 1 }
    alert_rule_test:
      - eval_time: 8m
        alertname: PosternProviderFailing
        exp_alerts:
          - exp_labels: { severity: warning, provider: flapping }
            exp_annotations: { summary: The breaker of flapping keeps opening }
  - name: A lag that was never measured counts only while Kafka is up
    interval: 1m
    input_series:
      - { series: 'postern_kafka_lag{instance="a"}', values: NaN NaN NaN NaN NaN NaN NaN }
      - { series: 'postern_kafka_lag{instance="b"}', values: NaN NaN NaN NaN NaN NaN NaN }
      - { series: 'postern_kafka_lag{instance="c"}', values: 0x6 }
      - { series: 'postern_store_up{instance="a",store="kafka"}', values: 1x6 }
      - { series: 'postern_store_up{instance="b",store="kafka"}', values: 0x6 }
      - { series: 'postern_store_up{instance="c",store="kafka"}', values: 1x6 }
    alert_rule_test:
      - eval_time: 6m
        alertname: PosternKafkaGroupAway
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations: { summary: "a reaches Kafka, but not its consumer group" }
