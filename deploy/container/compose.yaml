# KNIGHTLOOP_TOKEN=… LENGTH=18 docker compose up --scale worker=4
name: knightloop

x-common: &common
  image: knightloop:0.1.0
  environment:
    KNIGHTLOOP_TOKEN: ${KNIGHTLOOP_TOKEN:?set it to a secret}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: on-failure:5

services:
  coordinator:
    <<: *common
    command: [coordinator, "${LENGTH:-18}", "--method=${METHOD:-auto}", --state=/data/state, "--listen=0.0.0.0:50051", --stay]
    ports: ["127.0.0.1:50051:50051"]
    volumes: ["data:/data"]
  worker:
    <<: *common
    command: [worker, "http://coordinator:50051", "--threads=${THREADS:-1}"]
    depends_on: [coordinator]
    deploy:
      replicas: 2

volumes:
  data:
