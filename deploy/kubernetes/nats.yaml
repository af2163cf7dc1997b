apiVersion: apps/v1
kind: StatefulSet
metadata: {name: nats}
spec:
  replicas: 3
  serviceName: nats-routes
  # No server is ready before it has a quorum, so they start together.
  podManagementPolicy: Parallel
  selector: {matchLabels: {app: nats}}
  template:
    metadata: {labels: {app: nats}}
    spec:
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      # Service links would set variables that look like the service's own settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: {matchLabels: {app: nats}}
      containers:
        - name: nats
          image: nats:2.15-alpine
          command: [nats-server, --config, /etc/nats/cluster.conf]
          env:
            - name: NATS_SERVER_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: NATS_SERVICE_PASSWORD
              valueFrom: {secretKeyRef: {name: passwords, key: NATS_SERVICE_PASSWORD}}
            - name: NATS_ADMIN_PASSWORD
              valueFrom: {secretKeyRef: {name: passwords, key: NATS_ADMIN_PASSWORD}}
            - name: NATS_ORCHESTRATOR_PASSWORD
              valueFrom: {secretKeyRef: {name: passwords, key: NATS_ORCHESTRATOR_PASSWORD}}
            - name: NATS_AGENT_PASSWORD
              valueFrom: {secretKeyRef: {name: passwords, key: NATS_AGENT_PASSWORD}}
            - name: NATS_ROUTE_PASSWORD
              valueFrom: {secretKeyRef: {name: passwords, key: NATS_ROUTE_PASSWORD}}
            - name: NATS_ROUTES
              value: >-
                ["nats://route:$(NATS_ROUTE_PASSWORD)@nats-0.nats-routes:6222",
                "nats://route:$(NATS_ROUTE_PASSWORD)@nats-1.nats-routes:6222",
                "nats://route:$(NATS_ROUTE_PASSWORD)@nats-2.nats-routes:6222"]
          ports:
            - {name: client, containerPort: 4222}
            - {name: route, containerPort: 6222}
            - {name: monitor, containerPort: 8222}
          startupProbe: {httpGet: {path: /healthz, port: monitor}, periodSeconds: 5, failureThreshold: 120}
          livenessProbe: {httpGet: {path: "/healthz?js-enabled-only=true", port: monitor}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: "/healthz?js-server-only=true", port: monitor}, timeoutSeconds: 5}
          lifecycle:
            # Hand clients and stream leadership to the other servers before stopping.
            preStop: {exec: {command: [nats-server, --signal, ldm=1]}}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: configuration, mountPath: /etc/nats}
            - {name: data, mountPath: /data}
      volumes: [{name: configuration, configMap: {name: nats}}]
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 50Gi}}
---
apiVersion: v1
kind: Service
metadata: {name: nats}
spec:
  selector: {app: nats}
  ports: [{name: client, port: 4222, targetPort: client}]
---
apiVersion: v1
kind: Service
metadata: {name: nats-routes}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: nats}
  ports: [{name: route, port: 6222, targetPort: route}]
---
# Clients reach the client port. Routes and the open monitoring port stay among the servers.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: nats}
spec:
  podSelector: {matchLabels: {app: nats}}
  ingress:
    - ports: [{port: client}]
    - from: [{podSelector: {matchLabels: {app: nats}}}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: nats}
spec:
  maxUnavailable: 1
  selector: {matchLabels: {app: nats}}
