import { ApiError } from "../api/http.js";

const MIN_PAUSE_MS = 250;
const MAX_PAUSE_MS = 5000;
const PAUSE_FACTOR = 5;

/**
 * Wraps a background request so that it can be triggered on every event. Only one runs at a time, a call made during
 * a run causes one more run, and the pause between runs grows with the response time.
 * @param {() => Promise<unknown>} load
 */
export function throttled(load) {
  let isRunning = false;
  let isRequested = false;
  return async () => {
    isRequested = true;
    if (isRunning) return;
    isRunning = true;
    while (isRequested) {
      isRequested = false;
      const start = performance.now();
      // An API error is ignored: the old data stays on screen until the next change or reconnection.
      await load().catch((error) => error instanceof ApiError || reportError(error));
      const pause = Math.min(MAX_PAUSE_MS, Math.max(MIN_PAUSE_MS, PAUSE_FACTOR * (performance.now() - start)));
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    isRunning = false;
  };
}
