// The window that the bookmarklet and the share target open. Any site can open it too, so nothing is saved until
// the user submits the form, and the focus starts in the note, where a held Enter key submits nothing.

import { saveBookmark } from "../api/bookmarks.js";
import { ApiError } from "../api/http.js";
import { loadTags } from "../api/tags.js";
import { connect } from "../ui/connect.js";
import { field, onSubmit } from "../ui/controls.js";
import { byId } from "../ui/dom.js";
import { Draft } from "../ui/forms/drafts.js";
import { TagInput } from "../ui/forms/tag-input.js";

const MAX_BODY_BYTES = 3 * 1024 * 1024;
const CLOSE_AFTER_MS = 1200;

const query = new URLSearchParams(location.search);
// Many apps share a link as part of a text.
const initialUrl = query.get("url") || query.get("text")?.match(/https?:\/\/\S+/)?.[0] || "";

const form = byId("save", HTMLFormElement);
const url = byId("url", HTMLInputElement);
const title = byId("title", HTMLInputElement);
const note = byId("note", HTMLTextAreaElement);
const includeHtml = byId("include-html", HTMLInputElement);
const tags = new TagInput();
let html = "";

/** @param {object} body */
const fitsBodyLimit = (body) => new Blob([JSON.stringify(body)]).size <= MAX_BODY_BYTES;

/** Asks the opening window for its HTML. Only a window on the link's own origin may supply it. */
function requestBrowserHtml() {
  if (!window.opener || !/^https?:/.test(initialUrl) || !URL.canParse(initialUrl)) return;
  const { origin } = new URL(initialUrl);
  addEventListener("message", (event) => {
    if (html || event.source !== window.opener || event.origin !== origin || typeof event.data?.html !== "string")
      return;
    if (fitsBodyLimit(event.data)) html = event.data.html;
    else byId("too-large").hidden = false;
    updateHtmlOption();
  });
  window.opener.postMessage("gistmark:ready", "*");
}

function updateHtmlOption() {
  includeHtml.checked = Boolean(html) && url.value === initialUrl;
  byId("html-option").hidden = !includeHtml.checked;
}

async function send() {
  const link = {
    url: url.value,
    note: note.value,
    tags: tags.value,
    ...(title.value !== title.defaultValue && { title: title.value }),
    ...(byId("unread", HTMLInputElement).checked && { unread: true }),
  };
  if (includeHtml.checked && fitsBodyLimit({ ...link, html })) {
    try {
      return await saveBookmark({ ...link, html });
    } catch (error) {
      // A proxy may have a lower size limit than gistmark. In that case, save the link without the HTML.
      if (!(error instanceof ApiError && error.status === 413)) throw error;
    }
  }
  return saveBookmark(link);
}

url.value = initialUrl;
title.defaultValue = query.get("title") ?? "";
note.value = query.get("text")?.replace(initialUrl, "").trim() ?? "";
byId("note-field").after(field("Tags", tags.input, tags.element));
url.addEventListener("input", updateHtmlOption);
const draft = new Draft(`save.${initialUrl}`, { url, title, note, tags });
(initialUrl ? note : url).focus();

onSubmit(form, async () => {
  const { isNew } = await send();
  form.hidden = true;
  draft.discard();
  byId("heading").textContent = isNew ? "Saved" : "Already saved";
  byId("done").hidden = false;
  if (window.opener) setTimeout(() => window.close(), CLOSE_AFTER_MS);
});

await connect(() => {
  requestBrowserHtml();
  return loadTags();
});
