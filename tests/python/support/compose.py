import json
import os
import subprocess
import sys
from pathlib import Path

from support import ROOT


def config(env_file=os.devnull, **variables):
    """Returns the services as Compose parses them, with only these variables set."""
    compose = Path(sys.executable).with_name("docker-compose")
    command = [compose, "--env-file", env_file, "--file", ROOT / "docker-compose.yml", "config", "--format", "json"]
    done = subprocess.run(command, env={"PATH": os.environ["PATH"], **variables}, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)["services"]
