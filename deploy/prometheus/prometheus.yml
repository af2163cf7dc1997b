rule_files: [alerts.yml]

scrape_configs:
  - job_name: budget-ledger
    scrape_interval: 15s
    # A file that holds a Budget Ledger key and nothing else.
    authorization: {credentials_file: /etc/prometheus/budget-ledger.key}
    # Every pod by its own address. With Compose, the name is `ledger`.
    dns_sd_configs:
      - {names: [metrics.budget-ledger.svc.cluster.local], type: A, port: 8080}
