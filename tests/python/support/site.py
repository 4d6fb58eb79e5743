import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

SENTENCES = [
    "The tide in the harbour peaks about two hours after the moon has passed overhead.",
    "Water needs time to move, and the shallow bay slows the tide as it runs towards the harbour.",
    "Pilots at the harbour café have kept tables of the delay for two centuries.",
    "A strong west wind can hold the tide in the bay for another half hour.",
    "The council plans a new gauge on the north pier, which will report the tide every minute.",
    "Until then, skippers should trust the printed tables and leave a margin.",
]
ARTICLE = "<!doctype html><title>Why tides lag</title><article>{}</article>".format(
    "".join(f"<p>{sentence}</p>" for sentence in SENTENCES)
)


class Site(ThreadingHTTPServer):
    """A web site on loopback. A path that has no page is a 404."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.pages = {}
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def add(self, path, body=ARTICLE, content_type="text/html; charset=utf-8"):
        """Serves a page, and returns its URL."""
        self.pages[path] = (body.encode() if isinstance(body, str) else body, content_type)
        return self.url + path


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path not in self.server.pages:
            self.send_error(404)
            return
        body, content_type = self.server.pages[self.path]
        self.send_response(200)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)
