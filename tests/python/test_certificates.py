"""A certificate that fails is named with its fault and a remedy, and the remedy works."""

import contextlib
import json
import ssl
import subprocess
import threading
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import trustme

from support import TIMEOUT_SECONDS
from support.process import GISTMARK, environment

SENTENCE = "Tides lag behind the moon because the oceans take hours to answer its pull."
ROOT = trustme.CA()
INTERMEDIATE = ROOT.create_child_ca()


class Article(BaseHTTPRequestHandler):
    def do_GET(self):
        body = f"<title>Tides</title><p>{SENTENCE}".encode()
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


@contextlib.contextmanager
def https_site(key_and_certificate):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(key_and_certificate)
    with HTTPServer(("127.0.0.1", 0), Article) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"https://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def summarize(tmp_path):
    """Summarises a site that sends only `certificate`, on a machine that trusts only the authorities in `trusted`."""

    def run(key, certificate, trusted=(ROOT,)):
        (tmp_path / "site.pem").write_bytes(key.bytes() + certificate.bytes())
        (tmp_path / "trusted.pem").write_bytes(b"".join(authority.cert_pem.bytes() for authority in trusted))
        settings = {"GISTMARK_FETCH_ALLOW": "127.0.0.1", "SSL_CERT_FILE": str(tmp_path / "trusted.pem")}
        with https_site(tmp_path / "site.pem") as url:
            command = [GISTMARK, "summarize", "--json", url]
            done = subprocess.run(command, env=environment(settings), capture_output=True, timeout=TIMEOUT_SECONDS)
        return json.loads(done.stdout)

    return run


def leaf(authority, name="127.0.0.1", **dates):
    issued = authority.issue_cert(name, **dates)
    return issued.private_key_pem, issued.cert_chain_pems[0]


def test_each_fault_is_named_with_a_remedy(summarize):
    for key_and_certificate, fault, remedy in [
        ((ROOT.private_key_pem, ROOT.cert_pem), "marked as an authority", "CA:FALSE"),
        (leaf(INTERMEDIATE), "intermediate certificate", "SSL_CERT_FILE"),
        (leaf(ROOT, "other.example"), "another name", "host name"),
        (leaf(ROOT, not_after=datetime(2020, 1, 1, tzinfo=UTC)), "has expired", "renewed"),
        (leaf(ROOT, not_before=datetime(2900, 1, 1, tzinfo=UTC)), "not valid yet", "clock"),
    ]:
        failure = summarize(*key_and_certificate)["failure"]
        assert (failure["code"], fault in failure["message"], remedy in failure["message"]) == ("tls", True, True), (
            failure
        )


def test_a_missing_intermediate_can_be_added_to_the_trusted_file(summarize):
    assert summarize(*leaf(INTERMEDIATE), trusted=(ROOT, INTERMEDIATE))["summary"] == SENTENCE
