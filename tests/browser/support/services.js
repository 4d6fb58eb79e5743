import { randomUUID } from "node:crypto";
import amqp from "amqplib";
import pg from "pg";
import { defer } from "./cleanup.js";

const DATABASE_URL = process.env.TEST_DATABASE_URL ?? "postgres://postgres@127.0.0.1/postgres";
const AMQP_URL = process.env.TEST_AMQP_URL ?? "amqp://guest:guest@127.0.0.1:5672/%2f";
const QUEUES = ["tasks.queue", "scrapingresult.queue", "dead.queue"];

async function runSql(statement) {
  const client = new pg.Client(DATABASE_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

async function withChannel(action) {
  const connection = await amqp.connect(AMQP_URL);
  const channel = await connection.createChannel();
  return action(channel).finally(() => connection.close());
}

/** Creates a Postgres database and RabbitMQ queue names for one test, and removes them when it ends. */
export async function createServices(t) {
  const name = `gistmark_test_${process.env.TEST_RUN_ID ?? 0}_${randomUUID().slice(0, 8)}`;
  const prefix = `${name.replaceAll("_", "-")}.`;
  await runSql(`CREATE DATABASE ${name}`);
  defer(t, () => runSql(`DROP DATABASE ${name} WITH (FORCE)`));
  defer(t, () => withChannel((channel) => Promise.all(QUEUES.map((queue) => channel.deleteQueue(prefix + queue)))));

  const database = Object.assign(new URL(DATABASE_URL), { pathname: name });
  return {
    settings: { DATABASE_URL: database.href, AMQP_URL, GISTMARK_QUEUE_PREFIX: prefix },
    workerCount: () =>
      withChannel(async (channel) => (await channel.assertQueue(`${prefix}tasks.queue`)).consumerCount),
  };
}
