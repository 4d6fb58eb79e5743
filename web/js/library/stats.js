// Shows the library's statistics: the sidebar counts, the waiting badge, the stall notice and the welcome screen.

import { getStats } from "../api/bookmarks.js";
import { onChange } from "../api/changes.js";
import { byId, createUpdater, icon } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { throttled } from "../ui/throttle.js";
import { showBuiltInViews } from "./built-in-views.js";
import { currentView, viewLink, watchView } from "./view.js";

/** A stalled queue sends no events, so the statistics are polled while fetches are pending. */
const STALL_CHECK_MS = 3000;

/** @type {import("../api/types.js").Stats | null} */
let stats = null;
const updateWaiting = createUpdater(byId("waiting"));

export const hasPendingFetches = () => Boolean(stats?.pending);

export function setUpStats() {
  const reload = throttled(async () => {
    stats = await getStats();
    render();
  });
  onChange(reload);
  setInterval(() => hasPendingFetches() && !document.hidden && reload(), STALL_CHECK_MS);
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
