import { getDuplicateGroups, mergeBookmarks } from "../api/bookmarks.js";
import { onChange } from "../api/changes.js";
import { button } from "../ui/controls.js";
import { byId, h, refiller } from "../ui/dom.js";
import { paced } from "../ui/pacing.js";
import { messageOf, toast } from "../ui/toast.js";
import { mention } from "./discoveries.js";
import { currentShelf } from "./shelves.js";
import { currentView, watchView } from "./view.js";

const MOST_GROUPS = 50;
const HOW_TO = "Choose the one to keep. It takes the notes and tags of the others, which are deleted.";

const section = byId("duplicates");
const refill = refiller(section);

export function setUpDuplicates() {
  const reload = paced(load);
  onChange(() => section.hidden || reload());
  watchView(() => {
    section.hidden = currentView().get("duplicates") !== "true";
    if (!section.hidden) reload();
  });
}

async function load() {
  try {
    const groups = (await getDuplicateGroups()).slice(0, MOST_GROUPS);
    if (section.hidden) return;
    refill(groups, () => [
      groups.length > 0 ? h("p", { class: "hint" }, HOW_TO) : h("p", { class: "empty" }, currentShelf().empty),
      ...groups.map(({ bookmarks }) => group(bookmarks)),
    ]);
  } catch (error) {
    refill(null, () => [h("p", { class: "problem" }, messageOf(error))]);
  }
}

/** @param {import("../api/types.js").Bookmark[]} bookmarks */
function group(bookmarks) {
  /** @param {number} kept */
  async function merge(kept) {
    await mergeBookmarks(
      kept,
      bookmarks.map(({ id }) => id).filter((id) => id !== kept),
    );
    toast("Merged, with every note and tag.");
  }
  const items = bookmarks.map((bookmark) =>
    mention(
      bookmark,
      button("Merge into this one", () => merge(bookmark.id)),
    ),
  );
  return h("ul", { class: "mentions panel" }, ...items);
}
