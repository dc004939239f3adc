{{- if .Values.podMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ include "ratestream.name" . }}
  labels:
    {{- include "ratestream.labels" . | nindent 4 }}
    {{- with .Values.podMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  {{- /* The alert rules expect job="ratestream". */}}
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels: {{- include "ratestream.selector" . | nindent 6 }}
  podMetricsEndpoints:
    - { port: http, path: /metrics }
{{- end }}
