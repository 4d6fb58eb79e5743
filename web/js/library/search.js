// The search box, the order, and the heading that says what is listed.

import { iconButton } from "../ui/controls.js";
import { byId, h, refiller } from "../ui/dom.js";
import { currentShelf } from "./shelves.js";
import { currentView, go, viewWith, watchView } from "./view.js";

const TYPING_PAUSE_MS = 150;

export function setUpSearch() {
  const box = byId("search", HTMLInputElement);
  const sort = byId("sort", HTMLSelectElement);
  const refillFilters = refiller(byId("filters"));
  let timer = 0;

  function search() {
    clearTimeout(timer);
    timer = 0;
    // One step of history for a search, however many keys it took.
    go(viewWith({ q: box.value.trim(), duplicates: null }), { replace: currentView().has("q") });
  }

  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_PAUSE_MS);
  });
  box.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    search();
  });
  sort.addEventListener("change", () => go(viewWith({ sort: sort.value })));

  watchView(() => {
    const view = currentView();
    const q = view.get("q") ?? "";
    const tags = view.getAll("tag");
    if (!timer && box.value.trim() !== q) box.value = q;
    sort.value = view.get("sort") ?? (q ? "relevance" : "newest");
    byId("sort-relevance").hidden = !q;
    byId("heading").textContent = currentShelf().name;
    document.title = `${q || tags.join(", ") || currentShelf().name} · gistmark`;
    refillFilters(tags, () => tags.map((tag) => filterChip(tag, tags)));
  });
}

/**
 * @param {string} tag
 * @param {string[]} all
 */
function filterChip(tag, all) {
  const drop = () => go(viewWith({ tag: all.filter((other) => other !== tag) }));
  return h("span", { class: "tag" }, h("bdi", {}, tag), iconButton("close", `Stop filtering by ${tag}`, drop));
}
