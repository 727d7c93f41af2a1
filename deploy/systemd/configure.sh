#!/usr/bin/env bash
# Makes the contents of /etc/knightloop for a fleet: DIR/coordinator and DIR/worker.
set -euo pipefail
if (($# < 2)) || [[ ! $2 =~ ^[A-Za-z0-9][A-Za-z0-9.-]*$ || ! ${*:3} =~ ^[A-Za-z0-9\ .,=-]*$ ]]; then
  echo "usage: configure.sh DIR HOST [coordinator's options], where HOST is its name or IPv4 address" >&2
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
# A configuration of its own keeps out the system's extensions, which OpenSSL 1.1.1 would add to these.
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 3650 \
  -keyout coordinator/key.pem -out coordinator/cert.pem -config /dev/stdin <<END
[req]
prompt = no
distinguished_name = subject
x509_extensions = extensions
[subject]
CN = knightloop
[extensions]
subjectAltName = $kind:$host
basicConstraints = critical,CA:FALSE
END
openssl rand -hex 32 >coordinator/token
printf 'RUN=%s\nCOORDINATOR=https://%s:50051\n' "$*" "$host" >coordinator/run.env
cp coordinator/{cert.pem,token,run.env} worker/
