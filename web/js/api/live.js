import { announce } from "./changes.js";
import { apiUrl } from "./http.js";

const TICK_MS = 2000;
const TICKS_BETWEEN_IDLE_POLLS = 5;
const TICKS_BETWEEN_RECONNECTS = 30;

/**
 * Announces the server's changes: from its event stream, or by polling while that is not open.
 * @param {() => boolean} isBusy whether results are expected, which makes polling quicker
 */
export function followServer(isBusy) {
  let stream = openStream();
  let ticks = 0;

  setInterval(() => {
    if (document.hidden || stream.readyState === EventSource.OPEN) return;
    ticks += 1;
    if (isBusy() || ticks % TICKS_BETWEEN_IDLE_POLLS === 0) announce({ type: "reload" });
    if (stream.readyState === EventSource.CLOSED && ticks % TICKS_BETWEEN_RECONNECTS === 0) stream = openStream();
  }, TICK_MS);

  // Over HTTP/1.1 a browser keeps six connections to a host, and streams in hidden tabs would use them up.
  if (document.hidden) stream.close();
  document.addEventListener("visibilitychange", () => {
    stream.close();
    if (!document.hidden) stream = openStream();
  });
}

function openStream() {
  const stream = new EventSource(apiUrl("bookmarks/events"), { withCredentials: true });
  stream.onopen = () => announce({ type: "reload" });
  stream.onmessage = (event) => announce(JSON.parse(event.data));
  return stream;
}
