{{/* What the values schema cannot say, or cannot say clearly. */}}
{{- define "ratestream.checks" -}}
{{- with .Values }}
  {{- if not (and .kafka.bootstrap .kafka.registry) }}
    {{- fail "set kafka.bootstrap and kafka.registry" }}
  {{- end }}
  {{- if eq (empty .plan.text) (empty .plan.volume) }}
    {{- fail "give the plan in one way: --set-file plan.text=FILE, or plan.volume" }}
  {{- end }}
  {{- if and .plan.files .plan.volume }}
    {{- fail "plan.files goes with plan.text; with plan.volume, put the files on the volume" }}
  {{- end }}
  {{- if eq (empty .api.tokens.name) (not .api.allowAnonymous) }}
    {{- fail "set either api.tokens.name, to a Secret of tokens, or api.allowAnonymous" }}
  {{- end }}
  {{- if contains "@" .kafka.registry }}
    {{- fail "kafka.registry holds a password: give basic.auth.user.info in kafka.secretSettings" }}
  {{- end }}
  {{- range $key, $_ := .kafka.settings }}
    {{- if regexMatch "(password|secret|token|jaas\\.config|user\\.info|keystore\\.key)$" $key }}
      {{- fail (printf "%s is a secret: move it from kafka.settings to kafka.secretSettings" $key) }}
    {{- end }}
  {{- end }}
  {{- if and .processor.replicas (ge (int .processor.standbys) (int .processor.replicas)) }}
    {{- fail "processor.standbys must be less than processor.replicas, since each standby needs another pod" }}
  {{- end }}
  {{- if .autoscaling.enabled }}
    {{- if not .autoscaling.prometheus }}
      {{- fail "autoscaling needs autoscaling.prometheus, the address of a Prometheus that scrapes these pods" }}
    {{- end }}
    {{- if or (not .processor.replicas) (gt (int .processor.replicas) (int .autoscaling.maxReplicas)) }}
      {{- fail "with autoscaling, processor.replicas must be from 1 to autoscaling.maxReplicas" }}
    {{- end }}
  {{- end }}
{{- end }}
{{- end }}
