#!/usr/bin/env bash
# Applies the manifests, and gives the Secret a random token if it has none.
# Arguments go to kubectl, as in: apply.sh --namespace knightloop
set -euo pipefail
kubectl "$@" apply --kustomize "$(dirname "$0")"
token=$(kubectl "$@" get secret knightloop --output 'jsonpath={.data.token}')
if [[ -z $token ]]; then
  printf '{"stringData":{"token":"%s"}}' "$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')" |
    kubectl "$@" patch secret knightloop --patch-file /dev/stdin
fi
