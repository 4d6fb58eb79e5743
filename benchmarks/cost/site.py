"""A loopback web site that uses little CPU. `/DELAY_MS/anything` returns an article after that delay."""

import asyncio
import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from . import library


def _page(rng: random.Random, paragraphs: int) -> bytes:
    article = "".join(f"<p>{text}</p>" for text in library.paragraphs(rng, paragraphs))
    body = f"<!doctype html><title>{library.words(rng, 6)}</title><article>{article}</article>".encode()
    return b"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)


@contextmanager
def serve(*, paragraphs: int) -> Iterator[str]:
    rng = random.Random(5)
    pages = [_page(rng, paragraphs) for _ in range(2000)]

    async def handle_connection(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(asyncio.IncompleteReadError, ConnectionError):
            while True:
                request = await reader.readuntil(b"\r\n\r\n")
                await asyncio.sleep(int(request.split(b"/")[1]) / 1000)
                writer.write(rng.choice(pages))
                if b"connection: close" in request.lower():
                    break
        writer.close()

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(asyncio.start_server(handle_connection, "127.0.0.1", 0, backlog=1024))
    threading.Thread(target=loop.run_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}"
    finally:
        loop.call_soon_threadsafe(server.close)
