import asyncio
import json
import re
import shutil
import subprocess
from contextlib import ExitStack, contextmanager

import httpx
import nats
import pytest

from consumers.embedded import permissions
from consumers.embedded.nats import binary
from consumers.embedded.ports import free_port
from tests.deploy.files import DEPLOY, load, pods
from tests.embedded.probes import eventually
from tests.embedded.subjects import check_role


@contextmanager
def running(configuration, directory, environment, route_port=0):
    """The shipped files, changed only to use loopback, free ports and a temporary store."""
    shutil.copytree(DEPLOY / "nats", directory)
    for name, shipped, local in [
        ("single.conf", "store_dir: /data", "store_dir: data"),
        ("cluster.conf", "port: 6222", f'listen: "127.0.0.1:{route_port}"'),
    ]:
        text = (directory / name).read_text()
        assert shipped in text
        (directory / name).write_text(text.replace(shipped, local))
    line = [binary(), "-c", configuration, "-a", "127.0.0.1", "-p", "-1", "-m", "-1", "--ports_file_dir", "."]
    with subprocess.Popen(line, cwd=directory, env=environment) as process:
        try:
            eventually(
                lambda: process.poll() is not None or any(p.read_text() for p in directory.glob("*.ports"))
            )
            assert process.poll() is None
            addresses = json.loads(next(directory.glob("*.ports")).read_text())
            yield process, addresses["nats"][0], addresses["monitoring"][0]
        finally:
            process.kill()


def login(url, role, passwords):
    return url.replace("//", f"//{role}:{passwords[f'NATS_{role.upper()}_PASSWORD']}@")


def compose_environment(passwords):
    return {name: passwords[name] for name in load("compose.yaml")["services"]["nats"]["environment"]}


def pod_environment(passwords, pod_name):
    environment = {}
    for variable in pods()["nats"]["spec"]["containers"][0]["env"]:
        if "value" in variable:
            value = re.sub(r"\$\((\w+)\)", lambda match: environment[match[1]], variable["value"])
        elif secret := variable["valueFrom"].get("secretKeyRef"):
            value = passwords[secret["key"]]
        else:
            value = pod_name
        environment[variable["name"]] = value
    return environment


def test_the_shipped_permissions_are_the_embedded_servers(capsys):
    permissions.main([])
    assert (DEPLOY / "nats" / "permissions.conf").read_text() == capsys.readouterr().out


@pytest.mark.parametrize("name", ["single.conf", "cluster.conf"])
def test_the_configuration_is_valid_and_needs_its_passwords(name, passwords):
    environment = (
        compose_environment(passwords) if name == "single.conf" else pod_environment(passwords, "nats-0")
    )
    line = [binary(), "-t", "-c", DEPLOY / "nats" / name]
    subprocess.run(line, env=environment, check=True)
    del environment["NATS_AGENT_PASSWORD"]
    assert (
        "NATS_AGENT_PASSWORD" in subprocess.run(line, env=environment, capture_output=True, text=True).stderr
    )


def test_a_single_server_syncs_every_write_and_holds_each_role_to_its_subjects(tmp_path, passwords):
    with running("single.conf", tmp_path / "nats", compose_environment(passwords)) as (_, url, monitor):
        assert httpx.get(f"{monitor}/jsz", trust_env=False).json()["config"]["sync_always"]
        for role in permissions.ROLES:
            check_role(login(url, role, passwords), role)


async def retried(action):
    """Elections take a moment, and a request made during one is lost."""
    async with asyncio.timeout(90):
        while True:
            try:
                return await action()
            except (nats.errors.Error, TimeoutError):
                await asyncio.sleep(0.05)


async def test_three_servers_form_a_cluster_that_outlives_one(tmp_path, passwords):
    route_ports = {f"nats-{number}": free_port() for number in range(3)}
    with ExitStack() as stack:
        nodes = {}
        for name, route_port in route_ports.items():
            environment = pod_environment(passwords, name)
            environment["NATS_ROUTES"], routes = re.subn(
                r"(nats-\d)\.nats-routes:6222",
                lambda match: f"127.0.0.1:{route_ports[match[1]]}",
                environment["NATS_ROUTES"],
            )
            assert routes == 3
            nodes[name] = stack.enter_context(
                running("cluster.conf", tmp_path / name, environment, route_port)
            )
        async with await nats.connect(login(nodes["nats-0"][1], "service", passwords)) as client:
            streams = client.jetstream(timeout=0.5)
            await retried(
                lambda: streams.add_stream(name="KEPT", subjects=["ledger.events.*"], num_replicas=3)
            )
            leader = (await retried(lambda: streams.stream_info("KEPT"))).cluster.leader
        follower, _, _ = nodes[next(name for name in nodes if name != leader)]
        follower.kill()
        agent = login(nodes[leader][1], "agent", passwords)
        async with await nats.connect(agent) as client:
            streams = client.jetstream(timeout=0.5)
            once = {"Nats-Msg-Id": "1"}
            assert (
                await retried(lambda: streams.publish("ledger.events.acme", b"{}", headers=once))
            ).seq == 1
        check_role(agent, "agent")
