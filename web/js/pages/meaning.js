// The part of the settings page that switches search by meaning on and off, and shows its progress.

import { getMeaning, setMeaning } from "../api/meaning.js";
import { button } from "../ui/controls.js";
import { byId, createUpdater, h } from "../ui/dom.js";
import { formatMegabytes, formatNumber, plural } from "../ui/format.js";
import { throttled } from "../ui/throttle.js";
import { withErrorToast } from "../ui/toast.js";

/** @import { Meaning } from "../api/types.js" */
/** @typedef {{text: string, done?: number, total?: number, amount?: string}} Progress */

const POLL_MS = 1000;

const checkbox = byId("meaning", HTMLInputElement);
const bar = byId("meaning-bar", HTMLProgressElement);
const updateState = createUpdater(byId("meaning-state"));
const updateFailure = createUpdater(byId("meaning-failure"));

/** @type {Meaning} */
let shown;
/** Requests that change the setting run one after another, so that the last click wins. */
let writes = Promise.resolve();
let pendingWrites = 0;

export async function setUpMeaning() {
  show(await getMeaning());
  checkbox.addEventListener("change", () => change(checkbox.checked));
  const poll = throttled(async () => {
    const before = shown;
    const meaning = await getMeaning();
    // A click during the request makes its answer outdated.
    if (before === shown && pendingWrites === 0) show(meaning);
  });
  setInterval(() => shown.enabled && !document.hidden && poll(), POLL_MS);
}

/** @param {boolean} enabled */
function change(enabled) {
  pendingWrites += 1;
  const write = withErrorToast(async () => (shown = await setMeaning(enabled)));
  writes = writes.then(write).then(() => {
    pendingWrites -= 1;
    if (pendingWrites === 0) show(shown);
  });
}

/** @param {Meaning} meaning */
function show(meaning) {
  shown = meaning;
  const { enabled, fixed, model, state, failure } = meaning;
  Object.assign(checkbox, { checked: enabled, disabled: fixed });
  byId("meaning-model").textContent = model;
  byId("meaning-download").hidden = fixed;
  byId("meaning-fixed").hidden = !fixed;
  byId("meaning-fixed-state").textContent = enabled ? `on, with the model ${model}` : "off";

  // Only the state is announced. The amount changes every second, which would keep a screen reader talking.
  const { text, done, total, amount = "" } = progressOf(meaning);
  updateState(text, () => [text]);
  byId("meaning-amount").textContent = amount;
  bar.hidden = total === undefined;
  if (total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");

  updateFailure([state === "failed", failure, fixed], () => [state === "failed" && failureNotice(meaning)]);
}

/**
 * @param {Meaning} meaning
 * @returns {Progress} a `total` of 0 means that the length of the work is not known
 */
function progressOf({ state, downloaded_bytes, total_bytes, embedded, waiting }) {
  if (state === "downloading") {
    const amount = total_bytes ? `${formatMegabytes(downloaded_bytes)} of ${formatMegabytes(total_bytes)}` : "";
    return { text: "Downloading the model…", done: downloaded_bytes, total: total_bytes ?? 0, amount };
  }
  if (state === "loading") return { text: "Loading the model…", total: 0 };
  if (state !== "ready") return { text: "" };
  if (waiting === 0) return { text: "Search by meaning is ready.", amount: plural(embedded, "bookmark") };
  const total = embedded + waiting;
  const amount = `${formatNumber(embedded)} of ${formatNumber(total)}`;
  return { text: "Indexing your bookmarks by meaning…", done: embedded, total, amount };
}

/** @param {Meaning} meaning */
function failureNotice({ failure, fixed }) {
  function retry() {
    // This button is about to be removed, and the focus must not be lost with it.
    checkbox.focus();
    change(true);
  }
  const message = h("div", {}, h("p", { class: "error" }, failure), h("p", {}, "Search still works, by words alone."));
  return h("div", { class: "notice warning" }, message, !fixed && button("Try again", retry));
}
