{{- include "ratestream.checks" . -}}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "ratestream.name" . }}-kafka
  labels: {{- include "ratestream.labels" . | nindent 4 }}
data:
  kafka.properties: |
    # From kafka.settings
    {{- range $key, $value := .Values.kafka.settings }}
    {{- /* As JSON, a large number keeps its digits. */}}
    {{- $text := ternary (toString $value) (toJson $value) (kindIs "string" $value) }}
    {{ $key }}={{ $text | replace "\\" "\\\\" | replace "\n" "\\n" | replace "\r" "\\r" }}
    {{- end }}
{{- if .Values.plan.text }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "ratestream.name" . }}-plan
  labels: {{- include "ratestream.labels" . | nindent 4 }}
data: {{- merge (dict "plan.yaml" .Values.plan.text) .Values.plan.files | toYaml | nindent 2 }}
{{- end }}
