import { onChange } from "../../api/changes.js";
import { findTags, isSameOrNested, isSameTag, knownTags, loadTags } from "../../api/tags.js";
import { button, iconButton } from "../../ui/controls.js";
import { byId, createUpdater, h } from "../../ui/dom.js";
import { formatNumber } from "../../ui/format.js";
import { throttled } from "../../ui/throttle.js";
import { currentView, viewLink, watchView } from "../view.js";
import { openRenameDialog } from "./rename.js";

/** @import { Tag } from "../../api/types.js" */

/** Each level of the tree starts by showing this many of its most used tags. */
const BATCH_SIZE = 30;
/** The filter box appears once there are this many tags. */
const MIN_TAGS_FOR_FILTER = 12;

const collator = new Intl.Collator(undefined, { numeric: true });
const tree = byId("tags");
const filter = byId("tag-filter", HTMLInputElement);
const update = createUpdater(tree);

/**
 * How many children each expanded tag shows, keyed by its lower-case name. The key of the top level is "".
 * @type {Map<string, number>}
 */
const shownCounts = new Map([["", BATCH_SIZE]]);

export function setUpTagTree() {
  const reload = throttled(() => loadTags().then(render));
  onChange(reload);
  reload();
  filter.addEventListener("input", () => {
    shownCounts.set("", BATCH_SIZE);
    render();
  });
  watchView(() => {
    for (const tag of currentView().getAll("tag")) {
      for (let parent = parentOf(tag); parent; parent = parentOf(parent))
        shownCounts.set(parent, shownCounts.get(parent) ?? BATCH_SIZE);
    }
    render();
  });
}

/** @param {string} name */
function parentOf(name) {
  return name.slice(0, Math.max(0, name.lastIndexOf("/"))).toLowerCase();
}

function render() {
  const tags = knownTags();
  byId("tags-section").hidden = tags.length === 0;
  filter.hidden = tags.length < MIN_TAGS_FOR_FILTER && !filter.value;
  const focused = tree.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  update([tags, filter.value, [...shownCounts], currentView().getAll("tag")], () => {
    const found = filter.value.trim() ? findTags(filter.value) : null;
    if (found?.length === 0) return [h("li", { class: "hint" }, "No tag matches.")];
    return renderLevel("", found ? new Map([["", found]]) : groupByParent(tags));
  });
  const toRefocus = focused && tree.querySelector(`[data-key="${CSS.escape(focused)}"]`);
  if (toRefocus instanceof HTMLElement) toRefocus.focus();
}

/**
 * Groups the tags by parent, the most used first.
 * @param {Tag[]} tags
 */
function groupByParent(tags) {
  const names = new Set(tags.map(({ name }) => name.toLowerCase()));
  /** @type {Map<string, Tag[]>} */
  const children = new Map([["", []]]);
  for (const tag of tags.toSorted((a, b) => b.count - a.count)) {
    const parent = names.has(parentOf(tag.name)) ? parentOf(tag.name) : "";
    if (!children.has(parent)) children.set(parent, []);
    children.get(parent)?.push(tag);
  }
  return children;
}

/**
 * @param {string} parent
 * @param {Map<string, Tag[]>} children
 * @returns {HTMLElement[]}
 */
function renderLevel(parent, children) {
  const all = children.get(parent) ?? [];
  const limit = shownCounts.get(parent) ?? 0;
  const activeTags = currentView().getAll("tag");
  const tags = all.filter(({ name }, rank) => rank < limit || activeTags.some((tag) => isSameOrNested(tag, name)));
  const items = tags.sort((a, b) => collator.compare(a.name, b.name)).map((tag) => item(tag, parent, children));
  if (tags.length === all.length) return items;

  const showMore = () => {
    shownCounts.set(parent, limit + 3 * BATCH_SIZE);
    render();
  };
  const attributes = { class: "nav-item more", "data-key": `more ${parent}` };
  return [...items, h("li", {}, button(`${formatNumber(all.length - tags.length)} more`, showMore, attributes))];
}

/**
 * @param {Tag} tag
 * @param {string} parent
 * @param {Map<string, Tag[]>} children
 */
function item({ name, count }, parent, children) {
  const key = name.toLowerCase();
  const isCurrent = currentView()
    .getAll("tag")
    .some((tag) => isSameTag(tag, name));
  const link = viewLink(
    { tag: name },
    { class: "nav-item", title: name, "aria-current": isCurrent && "true", "data-key": `tag ${key}` },
    h("bdi", {}, (parent && name.slice(name.lastIndexOf("/") + 1)) || name),
    " ",
    h("span", { class: "count" }, formatNumber(count)),
  );
  const rename = iconButton("pencil", `Rename or merge ${name}`, () => openRenameDialog(name));
  const row = h("div", { class: "nav-row" }, children.has(key) && expandButton(name), link, rename);
  return h("li", {}, row, children.has(key) && shownCounts.has(key) && h("ul", {}, ...renderLevel(key, children)));
}

/** @param {string} name */
function expandButton(name) {
  const key = name.toLowerCase();
  const control = iconButton("chevron", `Nested under ${name}`, () => {
    if (!shownCounts.delete(key)) shownCounts.set(key, BATCH_SIZE);
    render();
  });
  control.classList.add("expand-button");
  control.ariaExpanded = String(shownCounts.has(key));
  control.dataset.key = `expand ${key}`;
  return control;
}
