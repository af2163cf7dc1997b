# The only pod that gets the owner's password.
apiVersion: batch/v1
kind: Job
metadata: {name: migrate}
spec:
  # A job cannot be changed, so it removes itself to make way for the next version's.
  ttlSecondsAfterFinished: 300
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      # Service links would set variables that look like the service's own settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: migrate
          image: budget-ledger
          args: [migrate]
          env:
            - name: BUDGET_LEDGER_POSTGRES
              valueFrom: {secretKeyRef: {name: postgres, key: owner-dsn}}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
