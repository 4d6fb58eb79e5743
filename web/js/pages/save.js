// The window that the bookmarklet and the share target open. Any site can open it too, so nothing is saved until
// the user submits the form, and the focus starts in the note, where a held Enter key submits nothing.

import { saveBookmark } from "../api/bookmarks.js";
import { ApiError } from "../api/http.js";
import { loadTags } from "../api/tags.js";
import { connect } from "../ui/connect.js";
import { field, onSubmit } from "../ui/controls.js";
import { byId } from "../ui/dom.js";
import { TagInput } from "../ui/tag-input.js";

const LARGEST_BODY = 3 * 1024 * 1024;
const CLOSE_AFTER_MS = 1200;

const given = new URLSearchParams(location.search);
// Many apps share a link as part of a text.
const givenUrl = given.get("url") || given.get("text")?.match(/https?:\/\/\S+/)?.[0] || "";

const form = byId("save", HTMLFormElement);
const url = byId("url", HTMLInputElement);
const title = byId("title", HTMLInputElement);
const note = byId("note", HTMLTextAreaElement);
const withPage = byId("with-page", HTMLInputElement);
const tags = new TagInput();
let html = "";

/** @param {object} body */
const fits = (body) => new Blob([JSON.stringify(body)]).size <= LARGEST_BODY;

/** Asks the window that opened this one for its page. Only the link's own site may say what the link holds. */
function askForPage() {
  if (!window.opener || !/^https?:/.test(givenUrl) || !URL.canParse(givenUrl)) return;
  const { origin } = new URL(givenUrl);
  addEventListener("message", (event) => {
    if (html || event.source !== window.opener || event.origin !== origin || typeof event.data?.html !== "string")
      return;
    if (fits(event.data)) html = event.data.html;
    else byId("too-large").hidden = false;
    offerPage();
  });
  window.opener.postMessage("gistmark:ready", "*");
}

function offerPage() {
  withPage.checked = Boolean(html) && url.value === givenUrl;
  byId("page-offer").hidden = !withPage.checked;
}

async function send() {
  const link = {
    url: url.value,
    note: note.value,
    tags: tags.value,
    ...(title.value !== title.defaultValue && { title: title.value }),
    ...(byId("unread", HTMLInputElement).checked && { unread: true }),
  };
  if (withPage.checked && fits({ ...link, html })) {
    try {
      return await saveBookmark({ ...link, html });
    } catch (error) {
      // A proxy may allow less than gistmark does.
      if (!(error instanceof ApiError && error.status === 413)) throw error;
    }
  }
  return saveBookmark(link);
}

url.value = givenUrl;
title.defaultValue = given.get("title") ?? "";
note.value = given.get("text")?.replace(givenUrl, "").trim() ?? "";
byId("note-field").after(field("Tags", tags.input, tags.element));
url.addEventListener("input", offerPage);
(givenUrl ? note : url).focus();

onSubmit(form, async () => {
  const { isNew } = await send();
  form.hidden = true;
  byId("heading").textContent = isNew ? "Saved" : "Already saved";
  byId("done").hidden = false;
  if (window.opener) setTimeout(() => window.close(), CLOSE_AFTER_MS);
});

await connect(() => {
  askForPage();
  return loadTags();
});
