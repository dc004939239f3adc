apiVersion: v1
kind: Service
metadata:
  name: {{ include "ratestream.name" . }}
  labels: {{- include "ratestream.labels" . | nindent 4 }}
spec:
  type: {{ .Values.api.service.type }}
  selector:
    {{- include "ratestream.selector" . | nindent 4 }}
    app.kubernetes.io/component: {{ ternary "processor" "api" (empty .Values.api.replicas) }}
  ports:
    - { name: http, port: {{ int .Values.api.service.port }}, targetPort: http }
{{- if .Values.api.replicas }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "ratestream.name" . }}-api
  labels: {{- include "ratestream.labels" . | nindent 4 }}
spec:
  replicas: {{ int .Values.api.replicas }}
  selector:
    matchLabels:
      {{- include "ratestream.selector" . | nindent 6 }}
      app.kubernetes.io/component: api
  template:
    {{- include "ratestream.pod" (dict "root" . "role" "api") | nindent 4 }}
{{- end }}
