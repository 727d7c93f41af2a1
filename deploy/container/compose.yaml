# KNIGHTLOOP_TOKEN=… docker compose up --detach --scale worker=4
# docker compose exec coordinator /knightloop submit 127.0.0.1:50051 18
name: knightloop

x-common: &common
  image: knightloop:0.1.2
  environment:
    KNIGHTLOOP_TOKEN: ${KNIGHTLOOP_TOKEN:?set it to a secret}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

services:
  coordinator:
    <<: *common
    # LENGTH and METHOD, if they are set, are a first problem.
    command: coordinator ${LENGTH:-} ${METHOD:+--method=$METHOD} --state=/data/state --listen=0.0.0.0:50051 --stay
    ports: ["127.0.0.1:50051:50051"]
    volumes: ["data:/data"]
  worker:
    <<: *common
    command: [worker, "http://coordinator:50051", --stay, "--threads=${THREADS:-1}"]
    # A worker reads this limit, and takes only jobs that fit.
    mem_limit: ${MEMORY:-2g}
    depends_on: [coordinator]
    deploy:
      replicas: 2

volumes:
  data:
