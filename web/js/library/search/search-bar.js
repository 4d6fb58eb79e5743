// The search box, the sort order, and the heading and tag filters above the list.

import { iconButton } from "../../ui/controls.js";
import { byId, createUpdater, h } from "../../ui/dom.js";
import { currentBuiltInView } from "../built-in-views.js";
import { currentView, navigate, viewWith, watchView } from "../view.js";

const DEBOUNCE_MS = 150;

export function setUpSearch() {
  const box = byId("search", HTMLInputElement);
  const sort = byId("sort", HTMLSelectElement);
  const updateFilters = createUpdater(byId("filters"));
  let timer = 0;

  function search() {
    clearTimeout(timer);
    timer = 0;
    // A search adds one history entry, however many keystrokes it took.
    navigate(viewWith({ q: box.value.trim(), duplicates: null, trash: null }), { replace: currentView().has("q") });
  }

  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, DEBOUNCE_MS);
  });
  box.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    search();
  });
  sort.addEventListener("change", () => navigate(viewWith({ sort: sort.value })));

  watchView(() => {
    const view = currentView();
    const q = view.get("q") ?? "";
    const tags = view.getAll("tag");
    if (!timer && box.value.trim() !== q) box.value = q;
    sort.value = view.get("sort") ?? (q ? "relevance" : "newest");
    byId("sort-relevance").hidden = !q;
    byId("heading").textContent = currentBuiltInView().name;
    document.title = `${q || tags.join(", ") || currentBuiltInView().name} · gistmark`;
    updateFilters(tags, () => tags.map((tag) => filterChip(tag, tags)));
  });
}

/**
 * @param {string} tag
 * @param {string[]} all
 */
function filterChip(tag, all) {
  const removeFilter = () => navigate(viewWith({ tag: all.filter((other) => other !== tag) }));
  return h("span", { class: "tag" }, h("bdi", {}, tag), iconButton("close", `Stop filtering by ${tag}`, removeFilter));
}
