"""Real processes, queues and sites for the tests. conftest.py turns them into fixtures."""

import os
import secrets
import time
from pathlib import Path

ROOT = Path(__file__).parents[3]
PATIENCE_SECONDS = 120


def eventually(what, probe):
    """Polls until `probe` gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := probe()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


def unique_name(separator):
    """A name for a database or for queues, by which scripts/with-services finds what a killed run left."""
    return separator.join(["gistmark", "test", os.environ.get("TEST_RUN_ID", "0"), secrets.token_hex(4)])
