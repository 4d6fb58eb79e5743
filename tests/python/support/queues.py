import os

import pika

from support import eventually, unique_name

AMQP_URL = os.environ.get("TEST_AMQP_URL", "amqp://guest:guest@127.0.0.1:5672/%2f")
QUEUES = ("tasks.queue", "scrapingresult.queue", "dead.queue")


class Queues:
    """One test's queues, accessed with a plain AMQP client. The methods take queue names without the prefix."""

    def __init__(self):
        self.prefix = unique_name("-") + "."
        self.settings = {"AMQP_URL": AMQP_URL, "GISTMARK_QUEUE_PREFIX": self.prefix}
        self.connection = pika.Connection(pika.URLParameters(AMQP_URL))
        self.channel = self.connection.channel()
        for queue in QUEUES:
            self.channel.queue_declare(self.prefix + queue, durable=True)

    def publish(self, queue, body):
        self.channel.basic_publish("", self.prefix + queue, body)

    def take(self, queue):
        return eventually(
            f"a message in {queue}", lambda: self.channel.basic_get(self.prefix + queue, auto_ack=True)[2]
        )

    def delete(self):
        for queue in QUEUES:
            self.channel.queue_delete(self.prefix + queue)
        self.connection.close()
