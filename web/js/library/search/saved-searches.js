import { onChange } from "../../api/changes.js";
import { createSearch, deleteSearch, listSearches } from "../../api/searches.js";
import { field, iconButton } from "../../ui/controls.js";
import { openConfirmDialog } from "../../ui/dialog.js";
import { byId, createUpdater, h, icon } from "../../ui/dom.js";
import { Draft } from "../../ui/forms/drafts.js";
import { throttled } from "../../ui/throttle.js";
import { withErrorToast } from "../../ui/toast.js";
import { offerUndo } from "../undo.js";
import { currentView, viewLink, watchView } from "../view.js";

/** @import { SavedSearch } from "../../api/types.js" */

/** @type {SavedSearch[]} */
let searches = [];
const update = createUpdater(byId("searches"));
const keepButton = byId("keep-search");

export function setUpSavedSearches() {
  keepButton.addEventListener("click", askForName);
  watchView(render);
  const reload = throttled(load);
  onChange((change) => change.type === "reload" && reload());
  withErrorToast(load)();
}

async function load() {
  searches = await listSearches();
  render();
}

/** Expresses the current view as a search query, because a saved search stores only a query. */
function currentQuery() {
  const view = currentView();
  const q = view.get("q");
  const filters = view.getAll("tag").map((tag) => (/^[^\s"'()]+$/.test(tag) ? `#${tag}` : `#"${tag}"`));
  if (view.get("unread") === "true" && (q || filters.length > 0)) filters.push("!unread");
  const words = q && filters.length > 0 && /\bor\b/i.test(q) ? `(${q})` : q;
  return [words, ...filters].filter(Boolean).join(" ");
}

function render() {
  const query = currentQuery();
  keepButton.hidden = !query || searches.some((search) => search.query === query);
  byId("searches-section").hidden = searches.length === 0;
  update([searches, query], () => searches.map((search) => item(search, search.query === query)));
}

/**
 * @param {SavedSearch} search
 * @param {boolean} isCurrent
 */
function item({ id, name, query }, isCurrent) {
  async function remove() {
    await deleteSearch(id);
    offerUndo("Search removed.", { type: "createSearch", name, query });
    await load();
  }
  const attributes = { class: "nav-item", title: query, "aria-current": isCurrent && "true" };
  const link = viewLink({ q: query }, attributes, icon("search"), h("bdi", {}, name));
  return h("li", { class: "nav-row" }, link, iconButton("close", `Remove the search ${name}`, remove));
}

function askForName() {
  const query = currentQuery();
  const name = h("input", { type: "text", required: true, value: query });
  openConfirmDialog({
    title: "Keep this search",
    content: [field("Name", name)],
    draft: new Draft(`search.${query}`, { name }),
    confirm: "Keep",
    action: () => createSearch(name.value.trim(), query).then(load),
  });
  name.select();
}
