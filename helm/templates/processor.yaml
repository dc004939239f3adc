apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ include "ratestream.name" . }}
  labels: {{- include "ratestream.labels" . | nindent 4 }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ int .Values.processor.replicas }}
  {{- end }}
  serviceName: {{ include "ratestream.name" . }}-pods
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      {{- include "ratestream.selector" . | nindent 6 }}
      app.kubernetes.io/component: processor
  template:
    {{- include "ratestream.pod" (dict "root" . "role" (ternary "all" "processor" (empty .Values.api.replicas))) | nindent 4 }}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.processor.storage.className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests:
            storage: {{ .Values.processor.storage.size }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ include "ratestream.name" . }}-pods
  labels: {{- include "ratestream.labels" . | nindent 4 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "ratestream.selector" . | nindent 4 }}
    app.kubernetes.io/component: processor
  ports:
    - { name: http, port: 8080, targetPort: http }
