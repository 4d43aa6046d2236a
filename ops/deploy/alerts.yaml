# docs/operations.md says what each means and what to do. Scrape every node, under the job name postern.
groups:
  - name: postern
    rules:
      - alert: PosternDown
        expr: up{job="postern"} == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} does not answer" }
      - alert: PosternPostgresAway
        expr: postern_store_up{store="postgres"} == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} cannot reach Postgres" }
      - alert: PosternStoreAway
        expr: postern_store_up{store!="postgres"} == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} cannot reach {{ $labels.store }}" }
      - alert: PosternTransactionalMailLate
        expr: max by (domain) (postern_queue_oldest_age_seconds{lane="transactional"}) > 300
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "Transactional mail to {{ $labels.domain }} has waited {{ $value | humanizeDuration }}" }
      - alert: PosternListMailLate
        expr: max by (lane, domain) (postern_queue_oldest_age_seconds{lane!="transactional"}) > 6 * 3600
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.lane }} mail to {{ $labels.domain }} has waited {{ $value | humanizeDuration }}" }
      - alert: PosternProviderFailing
        expr: min by (provider) (min_over_time(postern_provider_breaker_closed[2m])) == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "The breaker of {{ $labels.provider }} keeps opening" }
      - alert: PosternQuotaNearlyUsed
        expr: max by (provider) (postern_provider_quota_used / postern_provider_quota_limit) > 0.9
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.provider }} has used {{ $value | humanizePercentage }} of today's quota" }
      - alert: PosternOutcomesUnknown
        expr: sum(increase(postern_dispatch_outcomes_total{type="unconfirmed"}[15m])) > 100
        labels: { severity: warning }
        annotations: { summary: "Many submissions have an unknown outcome" }
      - alert: PosternAccountPaused
        expr: max(postern_pauses{kind="account"}) > 0
        for: 1m
        labels: { severity: warning }
        annotations: { summary: "An account's list mail is paused" }
      - alert: PosternHooksRefused
        expr: sum by (provider) (rate(postern_hooks_total{result!="stored"}[10m])) > sum by (provider) (rate(postern_hooks_total[10m])) / 2
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "Most webhooks of {{ $labels.provider }} are not stored" }
      - alert: PosternHitsShed
        expr: sum(increase(postern_hits_shed_total[10m])) > 0
        labels: { severity: warning }
        annotations: { summary: "Opens and clicks are answered and not recorded" }
      - alert: PosternKafkaLagging
        expr: max(min_over_time(postern_kafka_lag[5m])) > 10000
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $value }} events wait in Kafka" }
      # Only NaN differs from itself.
      - alert: PosternKafkaGroupAway
        expr: (postern_kafka_lag != postern_kafka_lag) and on (instance) postern_store_up{store="kafka"} == 1
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} reaches Kafka, but not its consumer group" }
      - alert: PosternKafkaDeadLetters
        expr: sum(increase(postern_kafka_dead_letters_total[30m])) > 0
        labels: { severity: warning }
        annotations: { summary: "Records in Kafka were set aside" }
