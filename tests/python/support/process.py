import os
import re
import subprocess

from support import PATIENCE_SECONDS, ROOT, eventually

GISTMARK = os.environ.get("GISTMARK_BIN", str(ROOT / "target/debug/gistmark"))


def environment(settings):
    """The test's own environment with these settings, and with no other that gistmark or a client would heed."""
    heeded = re.compile(r"GISTMARK_.*|DATABASE_URL|AMQP_URL|.*_PROXY", re.IGNORECASE)
    return {name: value for name, value in os.environ.items() if not heeded.fullmatch(name)} | settings


def run_gistmark(*arguments, settings, stdin=""):
    """Runs a command that should succeed, and returns what it printed."""
    done = subprocess.run(
        [GISTMARK, *arguments],
        env=environment(settings),
        input=stdin,
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


class Process:
    """A program that runs until it is stopped, with its output kept in `log`."""

    def __init__(self, command, settings, log):
        self.settings, self.log = settings, log
        with log.open("wb") as output:
            self.child = subprocess.Popen(
                command, env=environment(settings), stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )

    def output(self):
        return self.log.read_text(errors="replace")

    def says(self, pattern):
        """Waits for output that matches, and returns the match."""

        def probe():
            assert self.child.poll() is None, f"it ended before it said {pattern!r}:\n{self.output()}"
            return re.search(pattern, self.output())

        return eventually(f"the process to say {pattern!r}", probe)

    def stop(self):
        self.child.kill()
        self.child.wait()


class Processes:
    """The processes of one test."""

    def __init__(self, folder):
        self.folder, self.running = folder, []

    def start(self, *command, **settings):
        self.running.append(Process(command, settings, self.folder / f"process-{len(self.running)}.log"))
        return self.running[-1]

    def stop(self):
        while self.running:
            process = self.running.pop()
            process.stop()
            print(f"--- {process.child.args} ---\n{process.output()}")  # pytest shows this if the test failed.
