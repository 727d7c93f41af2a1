#!/usr/bin/env python3
"""Validates the Kubernetes, Compose and systemd recipes with real tools, and runs their exact commands.

It needs root, PyYAML, iproute2, openssl, systemd-analyze, and etcd, kube-apiserver, kube-controller-manager, kubectl,
docker-compose and grpcurl. It works in network and mount namespaces of its own, where the recipes' ports, host names
and paths are free.
"""

import base64
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import yaml

from harness import BINARY, ROOT, Yard, eventually, output, require, yard

DEPLOY = ROOT / "deploy"
RESULTS = {10: "k=10: 12000 cycles, 3034 uncrossed\n", 12: "k=12: 350286 cycles, 64877 uncrossed\n"}
Command = tuple[list[str], dict[str, str]]


def run_as_processes(place: Yard, coordinator: Command, worker: Command) -> None:
    """Starts two workers first, as a cluster may, as the image's user and with only the given environment."""
    volume, user = place.path / "data", ["setpriv", "--reuid=65532", "--regid=65532", "--clear-groups"]
    volume.mkdir()
    os.chown(volume, 65532, 65532)
    place.path.chmod(0o755)
    binary = shutil.copy(BINARY, place.path)

    def start(arguments: list[str], env: dict[str, str]) -> "subprocess.Popen[str]":
        return place.start(*user, binary, *(word.replace("=/data/", f"={volume}/") for word in arguments), env=env)

    workers, head = [start(*worker) for _ in range(2)], start(*coordinator)
    # Submitting takes the same address and access as working.
    access = [word for word in worker[0][1:] if not word.startswith(("--stay", "--name", "--threads"))]
    place.url(head)
    for length in RESULTS:
        output(binary, "submit", *access, length, env=worker[1])
        output(binary, "status", *access, "--watch", env=worker[1])
    require(all(process.poll() is None for process in workers), f"the workers stay: {place.log(workers[0])}")
    if not any("--tls" in word for word in coordinator[0]):
        probe = output("grpcurl", "-plaintext", "-H", f"authorization: Bearer {coordinator[1]['KNIGHTLOOP_TOKEN']}",
                       "127.0.0.1:50051", "grpc.health.v1.Health/Check")  # fmt: skip
        require('"SERVING"' in probe, "the coordinator stays healthy")
    head.terminate()
    printed = head.communicate()[0]
    require(printed == "".join(RESULTS.values()) and head.returncode == 0, f"it has both results: {printed}")


def start_api_server(place: Yard) -> dict[str, str]:
    output("openssl", "genrsa", "-out", place.path / "accounts.key", 2048)
    (place.path / "users.csv").write_text("test,admin,1,system:masters\n")
    place.start("etcd", "--data-dir=etcd", "--listen-client-urls=http://127.0.0.1:2379",
                "--advertise-client-urls=http://127.0.0.1:2379")  # fmt: skip
    place.start(
        "kube-apiserver",
        "--etcd-servers=http://127.0.0.1:2379",
        "--bind-address=127.0.0.1",
        "--advertise-address=127.0.0.1",
        "--endpoint-reconciler-type=none",
        "--service-cluster-ip-range=192.0.2.0/24",
        "--cert-dir=certificates",
        "--token-auth-file=users.csv",
        "--service-account-issuer=test",
        "--service-account-key-file=accounts.key",
        "--service-account-signing-key-file=accounts.key",
    )
    env = os.environ | {"KUBECONFIG": str(place.path / "config"), "HOME": str(place.path)}
    authority = f"--certificate-authority={place.path}/certificates/apiserver.crt"
    eventually("a certificate", (place.path / "certificates/apiserver.crt").exists)
    output("kubectl", "config", "set-cluster", "test", "--server=https://127.0.0.1:6443", authority, env=env)
    output("kubectl", "config", "set-credentials", "test", "--token=test", env=env)
    output("kubectl", "config", "set-context", "test", "--cluster=test", "--user=test", env=env)
    output("kubectl", "config", "use-context", "test", env=env)
    eventually("the API server", lambda: output("kubectl", "get", "--raw", "/readyz", env=env))
    return env


def kubernetes(place: Yard) -> None:
    env = start_api_server(place)
    output("kubectl", "create", "namespace", "run", env=env)
    output("kubectl", "label", "namespace", "run", "pod-security.kubernetes.io/warn=restricted", env=env)

    def get(kind: str, name: str) -> Any:
        return json.loads(output("kubectl", "--namespace=run", "get", kind, name, "--output=json", env=env))

    def apply() -> str:
        output(DEPLOY / "kubernetes/apply.sh", "--namespace=run", "--warnings-as-errors", env=env)
        return base64.b64decode(get("secret", "knightloop")["data"]["token"]).decode()

    require(apply() == apply(), "applying again keeps the token")

    # No kubelet runs here, so the coordinator's pod never becomes ready.
    place.start("kube-controller-manager", "--kubeconfig=config", "--secure-port=0", "--leader-elect=false",
                "--controllers=statefulset,serviceaccount")  # fmt: skip
    eventually("a pod", lambda: get("pod", "knightloop-0"))
    output("kubectl", "--namespace=run", "set", "image", "statefulset/knightloop", "coordinator=mended", env=env)
    eventually("a mended pod", lambda: get("pod", "knightloop-0")["spec"]["containers"][0]["image"] == "mended", 60)

    def command(kind: str, name: str) -> Command:
        [container] = get(kind, name)["spec"]["template"]["spec"]["containers"]
        values: dict[str, str] = {}
        for source in container.get("envFrom", []):
            values |= get("configmap", source["configMapRef"]["name"])["data"]
        for variable in container["env"]:
            secret = variable["valueFrom"].get("secretKeyRef")
            data = base64.b64decode(get("secret", secret["name"])["data"][secret["key"]]) if secret else b"node"
            values[variable["name"]] = data.decode()
        return [re.sub(r"\$\((\w+)\)", lambda found: values[found[1]], word) for word in container["args"]], values

    run_as_processes(place, command("statefulset", "knightloop"), command("deployment", "knightloop-workers"))


def compose(place: Yard) -> None:
    env = os.environ | {"KNIGHTLOOP_TOKEN": "test"}
    services = yaml.safe_load(output("docker-compose", "-f", DEPLOY / "container/compose.yaml", "config", env=env))
    head, worker = (services["services"][name] for name in ("coordinator", "worker"))
    run_as_processes(place, (head["command"], head["environment"]), (worker["command"], worker["environment"]))


def systemd(place: Yard) -> None:
    output(DEPLOY / "systemd/configure.sh", place.path / "etc", "coordinator")
    output("chown", "-R", 65532, place.path / "etc")
    output("mount", "-t", "tmpfs", "none", "/usr/local/bin")
    shutil.copy(BINARY, "/usr/local/bin/knightloop")

    def command(role: str) -> Command:
        unit, etc = DEPLOY / f"systemd/knightloop-{role}.service", place.path / "etc" / role
        checked = subprocess.run(["systemd-analyze", "verify", "--man=no", unit], capture_output=True, text=True)
        require(checked.returncode == 0 and "knightloop" not in checked.stderr, f"{role} verifies: {checked.stderr}")
        print(output("systemd-analyze", "security", "--offline=yes", unit).splitlines()[-1])
        text = unit.read_text().replace("\\\n", " ")
        require(all((etc / name).exists() for name in re.findall("=.*/etc/knightloop/(.*)", text)), "its files exist")
        line = text.partition("ExecStart=")[2].splitlines()[0].replace("%d", str(etc))
        for name, value in (entry.split("=", 1) for entry in (etc / "run.env").read_text().splitlines()):
            line = line.replace(f"${name}", value).replace(f"${{{name}}}", value)
        return shlex.split(line.replace("%S", str(place.path / "data")))[1:], {}

    run_as_processes(place, command("coordinator"), command("worker"))


def main() -> None:
    if sys.argv[1:] != ["--inside"]:
        os.execvp("unshare", ["unshare", "--net", "--mount", sys.executable, str(Path(__file__).resolve()), "--inside"])
    require(len(output("ip", "-oneline", "link", "show", "up").splitlines()) == 0, "the network namespace is new")
    output("ip", "link", "set", "lo", "up")
    with yard() as names:
        (names.path / "hosts").write_text("127.0.0.1 localhost knightloop coordinator\n")
        output("mount", "--bind", names.path / "hosts", "/etc/hosts")
        for recipe in (kubernetes, compose, systemd):
            with yard() as place:
                recipe(place)
            print(f"{recipe.__name__}: ok", flush=True)


if __name__ == "__main__":
    main()
