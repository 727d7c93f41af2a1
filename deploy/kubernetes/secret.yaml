# It has no data here, so that no token is ever in version control. apply.sh adds a random one, and
# the pods wait for it.
apiVersion: v1
kind: Secret
metadata:
  name: knightloop
type: Opaque
