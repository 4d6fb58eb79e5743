// The Trash view: deleted bookmarks, which can be restored until they expire.

import { getStats, restoreBookmark, restoreDeletion, unmergeBookmark } from "../api/bookmarks.js";
import { onChange } from "../api/changes.js";
import { deleteForGood, emptyTrash, listTrash } from "../api/trash.js";
import { byline } from "../ui/byline.js";
import { button } from "../ui/controls.js";
import { openConfirmDialog } from "../ui/dialog.js";
import { directionOf } from "../ui/direction.js";
import { byId, createUpdater, externalLink, h } from "../ui/dom.js";
import { formatDay, formatDaysUntil, plural, titleOf } from "../ui/format.js";
import { throttled } from "../ui/throttle.js";
import { errorMessage, toast } from "../ui/toast.js";
import { currentBuiltInView } from "./built-in-views.js";
import { currentView, viewLink, viewWith, watchView } from "./view.js";

/** @import { TrashEntry } from "../api/types.js" */

const PAGE_SIZE = 50;

const section = byId("trash");
const update = createUpdater(section);
const reload = throttled(load);
let shownCount = PAGE_SIZE;

export function setUpTrash() {
  onChange(() => section.hidden || reload());
  watchView(() => {
    section.hidden = currentView().get("trash") !== "true";
    if (section.hidden) shownCount = PAGE_SIZE;
    else reload();
  });
}

async function load() {
  try {
    const { entries, hasMore } = await listTrash(shownCount);
    update([entries, hasMore], () => render(entries, hasMore));
  } catch (error) {
    update(null, () => [h("p", { class: "error" }, errorMessage(error)), h("div", {}, button("Try again", reload))]);
  }
}

/**
 * @param {TrashEntry[]} entries
 * @param {boolean} hasMore
 */
function render(entries, hasMore) {
  if (entries.length === 0) return [h("p", { class: "empty" }, currentBuiltInView().empty)];
  const hint = h("p", { class: "hint" }, "A deleted bookmark stays here for 30 days, with its note, tags and article.");
  const showMore = () => {
    shownCount += PAGE_SIZE;
    reload();
  };
  return [
    h("div", { class: "row" }, hint, button("Empty trash", confirmEmptying, { class: "danger" })),
    ...groupByDeletion(entries).map((group) =>
      h("div", { class: "panel" }, groupHeader(group, entries), h("ul", { class: "item-list" }, ...group.map(item))),
    ),
    hasMore && h("div", { class: "list-end" }, button("Show more", showMore)),
  ];
}

/**
 * Groups the bookmarks that one action deleted.
 * @param {TrashEntry[]} entries
 */
function groupByDeletion(entries) {
  /** @type {Map<number, TrashEntry[]>} */
  const groups = new Map();
  for (const entry of entries) {
    if (!groups.get(entry.deletion)?.push(entry)) groups.set(entry.deletion, [entry]);
  }
  return [...groups.values()];
}

/**
 * Says that a group was merged or deleted together, with a button that undoes that.
 * @param {TrashEntry[]} group
 * @param {TrashEntry[]} entries
 */
function groupHeader(group, entries) {
  const [{ deletion, merged_into }] = group;
  if (merged_into !== null) {
    const target = viewLink(viewWith({ read: String(merged_into) }), {}, "another bookmark");
    // The API undoes only the latest merge into a bookmark.
    const isLatest = entries.find((entry) => entry.merged_into === merged_into)?.deletion === deletion;
    const unmerge = () => unmergeBookmark(merged_into).then(() => toast("The merge was undone."));
    return h("div", { class: "row" }, h("p", {}, "Merged into ", target), isLatest && button("Undo merge", unmerge));
  }
  const restoreAll = async () => toast(`${plural((await restoreDeletion(deletion)).changed, "bookmark")} restored.`);
  return (
    group.length > 1 && h("div", { class: "row" }, h("p", {}, "Deleted together"), button("Restore all", restoreAll))
  );
}

/** @param {TrashEntry} entry */
function item(entry) {
  const { id, url, language, deleted, expires } = entry;
  const title = titleOf(entry);
  const link = externalLink(url, title);
  link.dir = directionOf(title, language);
  const [site] = byline(entry);
  const details = h(
    "p",
    { class: "metadata" },
    site,
    h("time", { datetime: deleted }, `Deleted ${formatDay(deleted)}`),
    h("time", { datetime: expires, title: new Date(expires).toLocaleString() }, `Expires ${formatDaysUntil(expires)}`),
  );
  const restore = button("Restore", () => restoreBookmark(id).then(() => toast("Restored.")));
  const remove = button("Delete for good", () => confirmDeletion(entry), { class: "danger" });
  return h("li", {}, h("div", {}, link, details), h("div", { class: "actions" }, restore, remove));
}

/** @param {TrashEntry} entry */
function confirmDeletion(entry) {
  const title = h("bdi", {}, titleOf(entry));
  openConfirmDialog({
    title: "Delete for good?",
    content: [h("p", {}, "“", title, "” will be deleted with its note, tags and article. This cannot be undone.")],
    confirm: "Delete for good",
    action: () => deleteForGood(entry.id),
  });
}

async function confirmEmptying() {
  const { trash } = await getStats();
  openConfirmDialog({
    title: "Empty the trash?",
    content: [h("p", {}, `${plural(trash, "bookmark")} will be deleted for good. This cannot be undone.`)],
    confirm: "Empty trash",
    action: async () => toast(`${plural((await emptyTrash()).changed, "bookmark")} deleted for good.`),
  });
}
