import { listBookmarks } from "../api/bookmarks.js";
import { byline } from "../ui/byline.js";
import { button } from "../ui/controls.js";
import { directionOf } from "../ui/direction.js";
import { byId, externalLink, h, setChildren } from "../ui/dom.js";
import { titleOf } from "../ui/format.js";
import { pointsOf, summaryOf } from "../ui/summary.js";
import { errorMessage } from "../ui/toast.js";

const owner = location.pathname.slice(location.pathname.lastIndexOf("/") + 1);
const list = byId("list");
const end = byId("list-end");

/** @param {import("../api/types.js").SharedBookmark} bookmark */
function card(bookmark) {
  const title = titleOf(bookmark);
  const body = h(
    "article",
    { class: "card-body" },
    h("h2", { dir: directionOf(title, bookmark.language) }, externalLink(bookmark.url, title)),
    h("p", { class: "metadata" }, ...byline(bookmark)),
    summaryOf(bookmark),
    pointsOf(bookmark),
    h("div", { class: "tags" }, ...bookmark.tags.map((tag) => h("bdi", { class: "tag" }, tag))),
  );
  return h("li", { class: "card" }, body);
}

/** @param {URLSearchParams} params */
async function showPage(params) {
  setChildren(end);
  try {
    const { bookmarks, next } = await listBookmarks(params, { path: `shared/${owner}` });
    byId("heading").textContent = document.title = `Shared by ${decodeURIComponent(owner)}`;
    list.append(...bookmarks.map(card));
    if (next)
      setChildren(
        end,
        button("Show more", () => showPage(next)),
      );
    else if (!list.hasChildNodes()) setChildren(end, h("p", { class: "empty" }, "Nothing is shared yet."));
  } catch (error) {
    setChildren(
      end,
      h("p", { class: "error" }, errorMessage(error)),
      button("Try again", () => showPage(params)),
    );
  }
}

await showPage(new URLSearchParams());
