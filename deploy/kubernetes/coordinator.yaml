apiVersion: v1
kind: Service
metadata:
  name: knightloop
spec:
  selector:
    app.kubernetes.io/name: knightloop
    app.kubernetes.io/component: coordinator
  ports:
    - name: grpc
      port: 50051
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: knightloop
spec:
  serviceName: knightloop
  replicas: 1
  # Under the default, a pod that never became ready is not replaced when its mistake is mended.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: knightloop
      app.kubernetes.io/component: coordinator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: knightloop
        app.kubernetes.io/component: coordinator
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: coordinator
          image: knightloop
          args:
            - coordinator
            - --replicas=$(REPLICAS)
            - --state=/data/state
            - --listen=0.0.0.0:50051
            - --stay
            - --log-format=json
          envFrom:
            - configMapRef: {name: knightloop}
          env:
            - name: KNIGHTLOOP_TOKEN
              valueFrom:
                secretKeyRef: {name: knightloop, key: token}
          ports:
            - name: grpc
              containerPort: 50051
          startupProbe:
            grpc: {port: 50051}
            periodSeconds: 2
            # A large store may take many minutes to open, and a restart would only begin again.
            failureThreshold: 1800
          readinessProbe:
            grpc: {port: 50051}
            timeoutSeconds: 5
          livenessProbe:
            grpc: {port: 50051}
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            # The coordinator reads this limit, and refuses a submission whose jobs would not fit.
            limits: {cpu: "2", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - name: data
              mountPath: /data
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 4Gi}
