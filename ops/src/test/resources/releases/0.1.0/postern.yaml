public_url: https://mail.example.com
secret: the secret of a fixture, which guards nothing
smtp: { port: "${SMTP_PORT}" }
kafka: { bootstrap_servers: "${BROKERS}", partitions: 1 }
providers:
  - { name: smtp, type: smtp, host: 127.0.0.1, port: "${RELAY_PORT}", tls: none, webhook_secret: the-webhook-secret-of-a-fixture }
  - name: mailgun
    type: mailgun
    lanes: bulk
    base_url: http://127.0.0.1:${RELAY_PORT}
    api_key: unused
    domain: example.com
    webhook_secret: the-webhook-secret-of-a-fixture
domains:
  example.org: { rate: 600/min, burst: 20 }
delivery: { on_unconfirmed: fail, lanes: { transactional: { retry_min: 1s, retry_max: 2s } } }
tracking: { store_ip: none }
suppression: { soft_bounces: 3 }
webhooks: { allow_networks: [127.0.0.1] }
retention: { bodies: 14d }
