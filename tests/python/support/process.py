import os
import re
import subprocess

from support import ROOT, TIMEOUT_SECONDS, eventually

GISTMARK = os.environ.get("GISTMARK_BIN", str(ROOT / "target/debug/gistmark"))


def environment(settings):
    """Returns the test's environment, with all gistmark and proxy variables replaced by these settings."""
    setting_name = re.compile(r"GISTMARK_.*|DATABASE_URL|AMQP_URL|.*_PROXY", re.IGNORECASE)
    return {name: value for name, value in os.environ.items() if not setting_name.fullmatch(name)} | settings


def run_gistmark(*arguments, settings, stdin=""):
    """Runs a command that should succeed, and returns what it printed."""
    done = subprocess.run(
        [GISTMARK, *arguments],
        env=environment(settings),
        input=stdin,
        capture_output=True,
        text=True,
        timeout=TIMEOUT_SECONDS,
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

    def wait_for_output(self, pattern):
        """Waits for output that matches, and returns the match."""

        def probe():
            assert self.child.poll() is None, f"the process ended before it printed {pattern!r}:\n{self.output()}"
            return re.search(pattern, self.output())

        return eventually(f"the process to print {pattern!r}", probe)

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
