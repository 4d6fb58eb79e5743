"""Tests docker-compose.yml as far as is possible without a container engine."""

import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from support import ROOT
from support.api import Api
from support.process import GISTMARK, run_gistmark
from support.site import SENTENCES


def config(**variables):
    """Returns the services as Compose parses them, with only these variables set."""
    compose = Path(sys.executable).with_name("docker-compose")
    command = [compose, "--env-file", os.devnull, "--file", ROOT / "docker-compose.yml", "config", "--format", "json"]
    done = subprocess.run(command, env={"PATH": os.environ["PATH"], **variables}, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)["services"]


@pytest.fixture(scope="module")
def services():
    return config()


def test_every_service_has_a_health_check(services):
    assert sorted(services) == ["api", "postgres", "rabbitmq", "worker"]
    assert all(service["healthcheck"]["test"] for service in services.values())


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
