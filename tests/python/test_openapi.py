"""schemathesis against gistmark's own description of its API."""

import subprocess
import sys
from pathlib import Path

from support.api import PASSWORD
from support.process import environment

CHECKS = ["not_a_server_error", "status_code_conformance", "content_type_conformance", "response_schema_conformance"]
TIME_LIMIT_SECONDS = 1200


def test_no_request_gets_a_5xx_or_an_answer_that_breaks_the_description(database, serve, queues, tmp_path):
    # With no worker on these queues, none of the URLs that schemathesis makes up is ever fetched.
    api = serve("api", **queues.settings, **database)
    api.log_in()
    # A login, since schemathesis would find a token's id and revoke it.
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
        # The one has no end, and the other would end the login.
        "--exclude-path-regex": "^/(bookmarks/events|logout)$",
    }
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{api.url}/openapi.json"]
    command += [f"{name}={value}" for name, value in options.items()]
    run = subprocess.run(
        command, cwd=tmp_path, env=environment({}), capture_output=True, text=True, timeout=TIME_LIMIT_SECONDS
    )

    assert run.returncode == 0, run.stdout + run.stderr
    # Had the login ended on the way, the run would have tested little but the gate.
    api.call("GET", "/account", headers={"Authorization": None})
