apiVersion: apps/v1
kind: Deployment
metadata:
  name: knightloop-workers
spec:
  replicas: 4
  selector:
    matchLabels:
      app.kubernetes.io/name: knightloop
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: knightloop
        app.kubernetes.io/component: worker
    spec:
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
          # Its threads and its jobs' memory follow the limits. Its name is the node's, so that
          # replicas of a job go to different machines.
          args: [worker, "http://knightloop:50051", --stay, --name=$(NODE_NAME), --log-format=json]
          env:
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - name: KNIGHTLOOP_TOKEN
              valueFrom:
                secretKeyRef: {name: knightloop, key: token}
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {cpu: "2", memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
