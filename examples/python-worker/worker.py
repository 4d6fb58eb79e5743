"""A minimal gistmark worker. It reads {"url"} tasks and publishes {"url", "summary"} results."""

import json
import logging
import os
import re
import sys
import time
from queue import SimpleQueue

import pika
import requests
from sumy.models.dom import ObjectDocumentModel, Paragraph
from sumy.parsers.html import HtmlParser
from sumy.summarizers.lex_rank import LexRankSummarizer
from sumy.utils import get_stop_words

AMQP_URL = os.environ.get("AMQP_URL", "amqp://guest:guest@127.0.0.1:5672/%2f")
PREFIX = os.environ.get("GISTMARK_QUEUE_PREFIX", "")
TASKS, RESULTS, DEAD = (f"{PREFIX}{name}.queue" for name in ("tasks", "scrapingresult", "dead"))
PERSISTENT = pika.BasicProperties(content_type="application/json", delivery_mode=pika.DeliveryMode.Persistent)

MAX_SECONDS = 30
MAX_BYTES = 2 << 20
MAX_SENTENCES = 200  # LexRank compares every pair.

log = logging.getLogger("worker")


class Tokenizer:
    """Replaces sumy's tokenizer, which needs NLTK's downloaded data."""

    def to_sentences(self, paragraph: str) -> list[str]:
        return re.split(r"(?<=[.!?])\s+", paragraph)

    def to_words(self, sentence: str) -> list[str]:
        return re.findall(r"\w+", sentence)


def fetch(url: str) -> str | bytes:
    """Returns the page as text if the server names its charset, and otherwise as bytes for the parser to decode."""
    body, deadline = b"", time.monotonic() + MAX_SECONDS
    with requests.get(url, stream=True, timeout=MAX_SECONDS) as response:
        response.raise_for_status()
        content_type = response.headers.get("content-type", "text/html").lower()
        if "html" not in content_type:
            raise ValueError(f"it is {content_type}, not HTML")
        while len(body) < MAX_BYTES and (chunk := response.raw.read1(1 << 16, decode_content=True)):
            if time.monotonic() > deadline:
                raise TimeoutError(f"it took more than {MAX_SECONDS} s")
            body += chunk
        return body.decode(response.encoding or "utf-8", "replace") if "charset=" in content_type else body


def summarize(url: str) -> str:
    """Returns two sentences. An unreadable page gets an empty summary, because a task without a result is resent."""
    try:
        sentences = HtmlParser.from_string(fetch(url), url, Tokenizer()).document.sentences
        summarizer = LexRankSummarizer()
        summarizer.stop_words = get_stop_words("english")
        best = summarizer(ObjectDocumentModel([Paragraph(sentences[:MAX_SENTENCES])]), 2)
        return " ".join(" ".join(map(str, best)).split())
    except Exception as error:
        log.warning("cannot read %s: %s", url, error)
        return ""


def handle(task: bytes) -> tuple[str, bytes]:
    """Returns the queue to publish to, and the message to publish."""
    try:
        url = json.loads(task)["url"]
    except (ValueError, KeyError, TypeError):
        return DEAD, task
    return RESULTS, json.dumps({"url": url, "summary": summarize(url)}).encode()


def main() -> None:
    logging.basicConfig(format="%(asctime)s %(message)s")
    # pika runs callbacks on its own threads. They put None in `tasks` when the connection or the queue is gone.
    tasks: SimpleQueue[tuple[int, bytes] | None] = SimpleQueue()
    confirms: SimpleQueue[bool] = SimpleQueue()
    with pika.Connection(pika.URLParameters(AMQP_URL), on_close_callback=lambda *_: tasks.put(None)) as connection:
        channel = connection.channel()
        for queue in (TASKS, RESULTS, DEAD):
            channel.queue_declare(queue, durable=True)
        channel.confirm_delivery(lambda frame: confirms.put(isinstance(frame.method, pika.spec.Basic.Ack)))
        channel.add_on_return_callback(lambda *_: confirms.put(False))
        channel.add_on_cancel_callback(lambda *_: tasks.put(None))
        channel.basic_qos(prefetch_count=1)
        channel.basic_consume(TASKS, lambda _channel, delivery, _, body: tasks.put((delivery.delivery_tag, body)))
        print(f"waiting for tasks on {TASKS}", flush=True)
        while task := tasks.get():
            tag, body = task
            channel.basic_publish("", *handle(body), PERSISTENT, mandatory=True)
            if not confirms.get(timeout=MAX_SECONDS):
                sys.exit("the broker did not accept a result, so its task stays in the queue")
            channel.basic_ack(tag)
    sys.exit("lost the broker or the queue")


if __name__ == "__main__":
    main()
