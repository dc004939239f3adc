apiVersion: 1
providers:
  - name: ratestream
    type: file
    options: { path: /etc/grafana/dashboards }
