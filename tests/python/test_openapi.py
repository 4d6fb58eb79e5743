"""Runs schemathesis against gistmark's OpenAPI description."""

import subprocess
import sys
from pathlib import Path

from support.api import PASSWORD
from support.process import environment

CHECKS = ["not_a_server_error", "status_code_conformance", "content_type_conformance", "response_schema_conformance"]
TIME_LIMIT_SECONDS = 1200


def test_no_request_gets_a_5xx_or_a_response_that_violates_the_schema(database, serve, queues, tmp_path):
    # With no worker on these queues, none of the URLs that schemathesis makes up is ever fetched.
    api = serve("api", **queues.settings, **database)
    api.log_in()
    # Uses a login cookie, because schemathesis would find a token's id and revoke it.
    api.call("POST", "/login", expect=204, json={"name": "tester", "password": PASSWORD})
    for number in range(5):
        api.save(f"https://tides.example/{number}", scrape=False, title="Why tides lag", tags=["sea"])

    options = {
        "--header": f"Cookie: gistmark_login={api.session.cookies['gistmark_login']}",
        "--checks": ",".join(CHECKS),
        "--phases": "examples,coverage,fuzzing",
        "--max-examples": "10",
        "--seed": "7",
        "--generation-database": "none",
        "--generation-with-security-parameters": "false",
        "--request-timeout": "120",
        "--suppress-health-check": "all",
        # The event stream never ends, and /logout would end the login.
        "--exclude-path-regex": "^/(bookmarks/events|logout)$",
    }
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{api.url}/openapi.json"]
    command += [f"{name}={value}" for name, value in options.items()]
    run = subprocess.run(
        command, cwd=tmp_path, env=environment({}), capture_output=True, text=True, timeout=TIME_LIMIT_SECONDS
    )

    assert run.returncode == 0, run.stdout + run.stderr
    # Checks that the login is still valid. Otherwise the run would have tested little but the auth middleware.
    api.call("GET", "/account", headers={"Authorization": None})
