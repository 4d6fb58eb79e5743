"""A web site on loopback that costs little. `/DELAY_MS/anything` is an article that takes that long to arrive."""

import asyncio
import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from . import library


def _page(chance: random.Random, paragraphs: int) -> bytes:
    article = "".join(f"<p>{text}</p>" for text in library.paragraphs(chance, paragraphs))
    body = f"<!doctype html><title>{library.words(chance, 6)}</title><article>{article}</article>".encode()
    return b"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)


@contextmanager
def serve(*, paragraphs: int) -> Iterator[str]:
    chance = random.Random(5)
    pages = [_page(chance, paragraphs) for _ in range(2000)]

    async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(asyncio.IncompleteReadError, ConnectionError):
            while True:
                request = await reader.readuntil(b"\r\n\r\n")
                await asyncio.sleep(int(request.split(b"/")[1]) / 1000)
                writer.write(chance.choice(pages))
                if b"connection: close" in request.lower():
                    break
        writer.close()

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(asyncio.start_server(answer, "127.0.0.1", 0, backlog=1024))
    threading.Thread(target=loop.run_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}"
    finally:
        loop.call_soon_threadsafe(server.close)
