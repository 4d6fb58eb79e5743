import requests

from support import TIMEOUT_SECONDS, eventually
from support.process import run_gistmark

PASSWORD = "a long test password"


class Api:
    """A client for a gistmark process. The constructor waits until the process is serving."""

    def __init__(self, process):
        self.process = process
        self.port = int(process.wait_for_output(r"gistmark is at http://\S+:(\d+)\S*\s")[1])
        self.url = f"http://127.0.0.1:{self.port}"
        self.session = requests.Session()
        self.session.trust_env = False

    def call(self, method, path, expect=200, **options):
        """Sends a request, checks its status and returns its JSON."""
        response = self.session.request(method, self.url + path, timeout=TIMEOUT_SECONDS, **options)
        assert response.status_code == expect, response.text
        return response.json() if response.content else None

    def save(self, url, *, scrape=True, **fields):
        path = "/bookmarks" if scrape else "/bookmarks?scrape=false"
        return self.call("POST", path, expect=201, json={"url": url, **fields})

    def settled(self, bookmark):
        """Waits until the bookmark is no longer pending, and returns it."""

        def probe():
            current = self.call("GET", f"/bookmarks/{bookmark['id']}")
            return current if current["status"] != "pending" else None

        return eventually(f"a result for {bookmark['url']}", probe)

    def log_in(self, name="tester"):
        """Creates an account, sends its token from now on, and returns the token."""
        settings = self.process.settings
        run_gistmark("user", "add", name, "--password-stdin", settings=settings, stdin=PASSWORD + "\n")
        token = run_gistmark("token", "create", name, settings=settings).strip()
        self.session.headers["Authorization"] = f"Bearer {token}"
        return token
