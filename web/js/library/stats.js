// Shows the library's statistics: the sidebar counts, the waiting badge, the notices and the welcome screen.

import { getStats } from "../api/bookmarks.js";
import { onChange } from "../api/changes.js";
import { byId, createUpdater, icon } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { throttled } from "../ui/throttle.js";
import { showBuiltInViews } from "./built-in-views.js";
import { showIndexing } from "./indexing.js";
import { currentView, viewLink, watchView } from "./view.js";

/** Neither a stalled queue nor indexing sends events, so the statistics are polled while work is waiting. */
const POLL_MS = 3000;

/** @type {import("../api/types.js").Stats | null} */
let stats = null;
const updateWaiting = createUpdater(byId("waiting"));

export const hasPendingFetches = () => Boolean(stats?.pending);

/** @param {() => void} onIndexed called when the search indexes have caught up */
export function setUpStats(onIndexed) {
  const reload = throttled(async () => {
    const wasIndexing = Boolean(stats?.indexing);
    stats = await getStats();
    render();
    showIndexing(stats);
    if (wasIndexing && !stats.indexing) onIndexed();
  });
  onChange(reload);
  setInterval(() => (stats?.pending || stats?.indexing) && !document.hidden && reload(), POLL_MS);
  watchView(render);
  reload();
}

function render() {
  showBuiltInViews(stats);
  if (!stats) return;
  const { total, pending, stalled } = stats;
  // The welcome screen replaces the list, so it must not show over the trash.
  byId("welcome").hidden = total > 0 || currentView().get("trash") === "true";
  byId("stalled").hidden = !stalled;
  updateWaiting(pending, () => [
    pending > 0 &&
      viewLink({ status: "pending" }, { class: "badge accent" }, icon("clock"), `${formatNumber(pending)} waiting`),
  ]);
}
