import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

export const DEADLINE_MS = Number(process.env.TEST_DEADLINE_MS ?? 60_000);

/** Polls `read` until it returns the expected value. At the deadline, fails with the last value. */
export async function becomes(read, expected) {
  const deadline = Date.now() + DEADLINE_MS;
  for (;;) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

export const appears = (locator) => locator.waitFor();
export const disappears = (locator) => locator.waitFor({ state: "hidden" });
