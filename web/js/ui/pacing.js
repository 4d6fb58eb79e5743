import { ApiError } from "../api/http.js";

const LEAST_REST_MS = 250;
const MOST_REST_MS = 5000;
const REST_PER_WORK = 5;

/**
 * Makes a background read safe to ask for on every event: one runs at a time, the last request is never dropped,
 * and the slower the server answers, the longer the rest between two.
 * @param {() => Promise<unknown>} read
 */
export function paced(read) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      const start = performance.now();
      // After a failed request, what is on screen stays, and the next change or reconnection reads again.
      await read().catch((error) => error instanceof ApiError || reportError(error));
      const rest = Math.min(MOST_REST_MS, Math.max(LEAST_REST_MS, REST_PER_WORK * (performance.now() - start)));
      await new Promise((resolve) => setTimeout(resolve, rest));
    }
    running = false;
  };
}
