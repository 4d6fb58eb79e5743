// What the library's counts say: the shelves' numbers, what is waiting, and whether this is a first visit.

import { getStats } from "../api/bookmarks.js";
import { onChange } from "../api/changes.js";
import { byId, icon, refiller } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { paced } from "../ui/pacing.js";
import { showShelves } from "./shelves.js";
import { viewLink, watchView } from "./view.js";

/** A stall is the lack of events, so it has to be asked for. */
const STALL_CHECK_MS = 3000;

/** @type {import("../api/types.js").Stats | null} */
let stats = null;
const refillWaiting = refiller(byId("waiting"));

export const isAnyWaiting = () => Boolean(stats?.pending);

export function setUpProgress() {
  const reload = paced(async () => {
    stats = await getStats();
    render();
  });
  onChange(reload);
  setInterval(() => isAnyWaiting() && !document.hidden && reload(), STALL_CHECK_MS);
  watchView(render);
  reload();
}

function render() {
  showShelves(stats);
  if (!stats) return;
  const { total, pending, stalled } = stats;
  byId("welcome").hidden = total > 0;
  byId("stalled").hidden = !stalled;
  refillWaiting(pending, () => [
    pending > 0 &&
      viewLink({ status: "pending" }, { class: "badge accent" }, icon("clock"), `${formatNumber(pending)} waiting`),
  ]);
}
