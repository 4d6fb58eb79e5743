import { getDuplicateGroups } from "../api/bookmarks.js";
import { onChange } from "../api/changes.js";
import { button } from "../ui/controls.js";
import { byId, createUpdater, h } from "../ui/dom.js";
import { throttled } from "../ui/throttle.js";
import { errorMessage } from "../ui/toast.js";
import { mergeWithUndo } from "./bookmark/actions.js";
import { compactItem } from "./bookmark/compact-item.js";
import { currentBuiltInView } from "./built-in-views.js";
import { currentView, watchView } from "./view.js";

const MAX_GROUPS = 50;
const INSTRUCTIONS = "Choose the one to keep. It takes the notes and tags of the others, which go to the trash.";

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
  const ids = bookmarks.map(({ id }) => id);
  const items = bookmarks.map((bookmark) => {
    const otherIds = ids.filter((id) => id !== bookmark.id);
    const merge = button("Merge into this one", () => mergeWithUndo(bookmark.id, otherIds));
    return compactItem(bookmark, merge);
  });
  return h("ul", { class: "item-list panel" }, ...items);
}
