"""Tests docker-compose.yml as far as is possible without a container engine."""

import re
import socket
import subprocess
from urllib.parse import urlsplit

import pytest

from support import ROOT
from support.api import Api
from support.compose import config
from support.process import GISTMARK, run_gistmark
from support.site import SENTENCES

# The Compose file decides where the data is and where the api listens.
FIXED_SETTINGS = {"DATABASE_URL", "AMQP_URL", "GISTMARK_DATA_DIR", "GISTMARK_LISTEN"}


@pytest.fixture(scope="module")
def services():
    return config()


def test_every_service_has_a_health_check(services):
    assert sorted(services) == ["api", "postgres", "rabbitmq", "worker"]
    assert all(service["healthcheck"]["test"] for service in services.values())


def test_rabbitmq_is_healthy_exactly_while_its_port_is_open(services):
    kind, *command = services["rabbitmq"]["healthcheck"]["test"]
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        command = [part.replace("5672", str(server.getsockname()[1])) for part in command]

        assert (kind, command[0]) == ("CMD", "bash")
        assert subprocess.run(command, capture_output=True).returncode != 0
        server.listen()
        assert subprocess.run(command, capture_output=True).returncode == 0


def test_every_setting_is_passed_on_from_the_env_file(tmp_path):
    names = set(re.findall(r"\[env:\s+(\w+)", run_gistmark("--help", settings={})))
    assert names > FIXED_SETTINGS | {"GISTMARK_LLM_CONCURRENCY"}
    (tmp_path / ".env").write_text("".join(f"{name}=given\n" for name in names))

    services = config(tmp_path / ".env")

    api, worker = (
        {name for name, value in services[role]["environment"].items() if value == "given"}
        for role in ("api", "worker")
    )
    assert api | worker == names - FIXED_SETTINGS
    assert api & worker >= {"GISTMARK_QUEUE_PREFIX", "GISTMARK_LOG_LEVEL", "GISTMARK_LOG_FORMAT"}
    assert {name for name in names if re.match("GISTMARK_(LLM|FETCH|WORKER)_", name)} == worker - api


def test_the_documented_name_of_the_host_is_defined_for_the_workers(services):
    [url] = re.findall(r"^GISTMARK_LLM_URL=(.+)", (ROOT / "docs/running/docker.md").read_text(), re.MULTILINE)

    assert services["worker"]["extra_hosts"] == [f"{urlsplit(url).hostname}=host-gateway"]


def test_the_image_uses_nothing_that_needs_buildkit():
    buildkit_only = r"^# *syntax=|<<|^RUN --|--(mount|link|chmod|parents|exclude|checksum)\b|\$\{?(BUILD|TARGET)[A-Z]+"

    assert re.findall(buildkit_only, (ROOT / "Dockerfile").read_text(), re.MULTILINE) == []


def test_only_the_api_is_published_and_on_loopback(services):
    ports = [(name, port) for name, service in services.items() for port in service.get("ports", [])]

    assert [(name, port["host_ip"], port["published"]) for name, port in ports] == [("api", "127.0.0.1", "8080")]
    assert services["api"]["environment"]["GISTMARK_LISTEN"] == f"0.0.0.0:{ports[0][1]['target']}"


def test_the_library_and_the_queues_are_in_named_volumes(services):
    for name in ("postgres", "rabbitmq"):
        assert [(volume["type"], volume["source"]) for volume in services[name]["volumes"]] == [("volume", name)]
    assert services["rabbitmq"]["hostname"] == "rabbitmq"


def test_workers_can_be_scaled_and_cannot_reach_the_database(services):
    worker = services["worker"]

    assert "container_name" not in worker
    assert worker["networks"].keys().isdisjoint(services["postgres"]["networks"])


@pytest.mark.parametrize("variables", [{}, {"POSTGRES_PASSWORD": "first", "RABBITMQ_PASSWORD": "second"}])
def test_the_urls_name_the_servers_and_their_credentials(variables):
    services = config(**variables)
    postgres, rabbitmq = services["postgres"]["environment"], services["rabbitmq"]["environment"]
    database_url = "postgres://{POSTGRES_USER}:{POSTGRES_PASSWORD}@postgres:5432/{POSTGRES_DB}".format(**postgres)
    amqp_url = "amqp://{RABBITMQ_DEFAULT_USER}:{RABBITMQ_DEFAULT_PASS}@rabbitmq:5672/%2f".format(**rabbitmq)

    assert services["api"]["environment"]["DATABASE_URL"] == database_url
    for role in ("api", "worker"):
        assert services[role]["environment"]["AMQP_URL"] == amqp_url
        assert services[role]["networks"].keys() & services["rabbitmq"]["networks"].keys()
    assert services["api"]["networks"].keys() & services["postgres"]["networks"].keys()


def test_the_two_roles_run_with_the_files_commands_and_settings(services, processes, queues, postgres_url, site):
    test_urls = {"postgres": postgres_url, "rabbitmq": queues.settings["AMQP_URL"]}

    def start(role):
        settings = {name: value for name, value in services[role]["environment"].items() if value is not None}
        settings |= {name: test_urls[urlsplit(url).hostname] for name, url in settings.items() if "://" in url}
        settings |= {name: value.replace(":8080", ":0") for name, value in settings.items() if "LISTEN" in name}
        settings |= {"GISTMARK_QUEUE_PREFIX": queues.prefix, "GISTMARK_FETCH_ALLOW": "127.0.0.1"}
        return processes.start(GISTMARK, *services[role]["command"], **settings)

    def check_health(role, settings):
        kind, program, *arguments = services[role]["healthcheck"]["test"]
        assert (kind, program) == ("CMD", "gistmark")
        run_gistmark(*arguments, settings=settings)

    workers = [start("worker"), start("worker")]
    api = Api(start("api"))
    # These are the headers that a browser on the host sends through the published port.
    api.session.headers.update({"Host": "localhost:8080", "Origin": "http://localhost:8080"})

    bookmark = api.settled(api.save(site.add("/tides")))

    assert (bookmark["status"], bookmark["title"]) == ("done", "Why tides lag")
    assert any(sentence in bookmark["summary"] for sentence in SENTENCES)
    # The api's health check must still pass once a login is required.
    api.log_in()
    assert api.call("GET", "/bookmarks/stats")["done"] == 1
    check_health("api", api.process.settings | {"GISTMARK_LISTEN": f"0.0.0.0:{api.port}"})
    check_health("worker", workers[0].settings)
