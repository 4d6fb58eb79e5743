"""Real processes, queues and sites for the tests. conftest.py turns them into fixtures."""

import os
import secrets
import time
from pathlib import Path

ROOT = Path(__file__).parents[3]
TIMEOUT_SECONDS = 120


def eventually(what, probe):
    """Polls until `probe` returns a true value, and returns that value."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not (found := probe()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


def unique_name(separator):
    """Returns a name for a database or a queue prefix. scripts/with-services cleans up by the run id in it."""
    return separator.join(["gistmark", "test", os.environ.get("TEST_RUN_ID", "0"), secrets.token_hex(4)])
