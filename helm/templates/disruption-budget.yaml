{{- if .Values.disruptionBudget.enabled }}
{{- range ternary (list "processor") (list "processor" "api") (empty .Values.api.replicas) }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "ratestream.name" $ }}-{{ . }}
  labels: {{- include "ratestream.labels" $ | nindent 4 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "ratestream.selector" $ | nindent 6 }}
      app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}
