# A work queue: it has no `completions`, and ends when its workers hear that the run is complete.
apiVersion: batch/v1
kind: Job
metadata:
  name: knightloop-workers
spec:
  parallelism: 4
  backoffLimit: 100
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      - action: FailJob
        onExitCodes: {operator: In, values: [2]}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: knightloop
        app.kubernetes.io/component: worker
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: knightloop
          # Its threads follow the CPU limit. Its name is the node's, so that replicas of a job go
          # to different machines.
          args: [worker, "http://knightloop:50051", --name=$(NODE_NAME), --log-format=json]
          env:
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - name: KNIGHTLOOP_TOKEN
              valueFrom:
                secretKeyRef: {name: knightloop, key: token}
          resources:
            requests: {cpu: "2", memory: 512Mi}
            limits: {cpu: "2", memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
