apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - secret.yaml
  - coordinator.yaml
  - workers.yaml
# The image that you built from deploy/container/Containerfile and pushed.
images:
  - name: knightloop
    newName: knightloop
    newTag: 0.1.2
configMapGenerator:
  - name: knightloop
    literals:
      - REPLICAS=1
