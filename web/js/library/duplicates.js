import { getDuplicateGroups, mergeBookmarks } from "../api/bookmarks.js";
import { onChange } from "../api/changes.js";
import { button } from "../ui/controls.js";
import { byId, createUpdater, h } from "../ui/dom.js";
import { throttled } from "../ui/throttle.js";
import { errorMessage, toast } from "../ui/toast.js";
import { compactItem } from "./bookmark/compact-item.js";
import { currentBuiltInView } from "./built-in-views.js";
import { currentView, watchView } from "./view.js";

const MAX_GROUPS = 50;
const INSTRUCTIONS = "Choose the one to keep. It takes the notes and tags of the others, which are deleted.";

const section = byId("duplicates");
const update = createUpdater(section);

export function setUpDuplicates() {
  const reload = throttled(load);
  onChange(() => section.hidden || reload());
  watchView(() => {
    section.hidden = currentView().get("duplicates") !== "true";
    if (!section.hidden) reload();
  });
}

async function load() {
  try {
    const groups = (await getDuplicateGroups()).slice(0, MAX_GROUPS);
    if (section.hidden) return;
    update(groups, () => [
      groups.length > 0
        ? h("p", { class: "hint" }, INSTRUCTIONS)
        : h("p", { class: "empty" }, currentBuiltInView().empty),
      ...groups.map(({ bookmarks }) => group(bookmarks)),
    ]);
  } catch (error) {
    update(null, () => [h("p", { class: "error" }, errorMessage(error))]);
  }
}

/** @param {import("../api/types.js").Bookmark[]} bookmarks */
function group(bookmarks) {
  /** @param {number} keptId */
  async function merge(keptId) {
    await mergeBookmarks(
      keptId,
      bookmarks.map(({ id }) => id).filter((id) => id !== keptId),
    );
    toast("Merged, with every note and tag.");
  }
  const items = bookmarks.map((bookmark) =>
    compactItem(
      bookmark,
      button("Merge into this one", () => merge(bookmark.id)),
    ),
  );
  return h("ul", { class: "item-list panel" }, ...items);
}
