#!/usr/bin/env bash
# Makes the contents of /etc/knightloop for a run: DIR/coordinator and DIR/worker.
set -euo pipefail
if (($# < 3)) || [[ ! $2 =~ ^[A-Za-z0-9][A-Za-z0-9.-]*$ || ! ${*:3} =~ ^[A-Za-z0-9\ .,=-]+$ ]]; then
  echo "usage: configure.sh DIR HOST K [problem options], where HOST is the coordinator's name or IPv4 address" >&2
  exit 2
fi
directory=$1 host=$2
shift 2
umask 077
mkdir -- "$directory"
cd -- "$directory"
mkdir coordinator worker

[[ $host =~ ^[0-9.]+$ ]] && kind=IP || kind=DNS
# Workers trust this one certificate. rustls refuses a server certificate that is also an authority.
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 3650 -subj /CN=knightloop \
  -addext "subjectAltName=$kind:$host" -addext basicConstraints=critical,CA:FALSE \
  -keyout coordinator/key.pem -out coordinator/cert.pem
openssl rand -hex 32 >coordinator/token
printf 'RUN=%s\nCOORDINATOR=https://%s:50051\n' "$*" "$host" >coordinator/run.env
cp coordinator/{cert.pem,token,run.env} worker/
