import { onChange } from "../api/changes.js";
import { findTags, isSameTag, isWithin, knownTags, loadTags } from "../api/tags.js";
import { button, iconButton } from "../ui/controls.js";
import { byId, h, refiller } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { paced } from "../ui/pacing.js";
import { askToRename } from "./tag-rename.js";
import { currentView, viewLink, watchView } from "./view.js";

/** @import { Tag } from "../api/types.js" */

/** A level shows its most used tags, this many at a time. */
const BATCH = 30;
const FILTER_FROM = 12;

const collator = new Intl.Collator(undefined, { numeric: true });
const tree = byId("tags");
const filter = byId("tag-filter", HTMLInputElement);
const refill = refiller(tree);

/**
 * How many children each open tag shows, by its name in lower case. The top level is "".
 * @type {Map<string, number>}
 */
const shown = new Map([["", BATCH]]);

export function setUpTagTree() {
  const reload = paced(() => loadTags().then(render));
  onChange(reload);
  reload();
  filter.addEventListener("input", () => {
    shown.set("", BATCH);
    render();
  });
  watchView(() => {
    for (const tag of currentView().getAll("tag")) {
      for (let parent = parentOf(tag); parent; parent = parentOf(parent)) shown.set(parent, shown.get(parent) ?? BATCH);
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
  filter.hidden = tags.length < FILTER_FROM && !filter.value;
  const focused = tree.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  refill([tags, filter.value, [...shown], currentView().getAll("tag")], () => {
    const found = filter.value.trim() ? findTags(filter.value) : null;
    if (found?.length === 0) return [h("li", { class: "hint" }, "No tag matches.")];
    return level("", found ? new Map([["", found]]) : byParent(tags));
  });
  const again = focused && tree.querySelector(`[data-key="${CSS.escape(focused)}"]`);
  if (again instanceof HTMLElement) again.focus();
}

/**
 * Each tag's children, the most used first.
 * @param {Tag[]} tags
 */
function byParent(tags) {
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
function level(parent, children) {
  const all = children.get(parent) ?? [];
  const most = shown.get(parent) ?? 0;
  const chosen = currentView().getAll("tag");
  const tags = all.filter(({ name }, rank) => rank < most || chosen.some((tag) => isWithin(tag, name)));
  const items = tags.sort((a, b) => collator.compare(a.name, b.name)).map((tag) => item(tag, parent, children));
  if (tags.length === all.length) return items;

  const showMore = () => {
    shown.set(parent, most + 3 * BATCH);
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
  const rename = iconButton("pencil", `Rename or merge ${name}`, () => askToRename(name));
  const row = h("div", { class: "nav-row" }, children.has(key) && twisty(name), link, rename);
  return h("li", {}, row, children.has(key) && shown.has(key) && h("ul", {}, ...level(key, children)));
}

/** @param {string} name */
function twisty(name) {
  const key = name.toLowerCase();
  const control = iconButton("chevron", `Nested under ${name}`, () => {
    if (!shown.delete(key)) shown.set(key, BATCH);
    render();
  });
  control.classList.add("twisty");
  control.ariaExpanded = String(shown.has(key));
  control.dataset.key = `twisty ${key}`;
  return control;
}
