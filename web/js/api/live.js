import { emitChange } from "./changes.js";
import { apiUrl } from "./http.js";

const TICK_MS = 2000;
const TICKS_BETWEEN_IDLE_POLLS = 5;
const TICKS_BETWEEN_RECONNECTS = 30;

/**
 * Emits the server's changes. They come from its event stream, or from polling while the stream is not open.
 * @param {() => boolean} isBusy whether fetches are pending, in which case polling is more frequent
 */
export function subscribeToChanges(isBusy) {
  let stream = openStream();
  let ticks = 0;

  setInterval(() => {
    if (document.hidden || stream.readyState === EventSource.OPEN) return;
    ticks += 1;
    if (isBusy() || ticks % TICKS_BETWEEN_IDLE_POLLS === 0) emitChange({ type: "reload" });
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
  stream.onopen = () => emitChange({ type: "reload" });
  stream.onmessage = (event) => emitChange(JSON.parse(event.data));
  return stream;
}
