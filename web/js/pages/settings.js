import { changePassword, logOut, renewFeedKey, revokeFeedKey, setSharing } from "../api/account.js";
import { apiRoot, uiUrl } from "../api/address.js";
import { apiUrl } from "../api/http.js";
import { setUpBookmarklet } from "../ui/bookmarklet.js";
import { connect } from "../ui/connect.js";
import { button, onSubmit } from "../ui/controls.js";
import { byId, h, setChildren } from "../ui/dom.js";
import { copyableField } from "../ui/forms/copyable.js";
import { clearStorage } from "../ui/storage.js";
import { toast, withErrorToast } from "../ui/toast.js";
import { setUpMeaning } from "./meaning.js";
import { setUpTokens } from "./tokens.js";

/** @import { Account } from "../api/types.js" */

const sharing = byId("sharing", HTMLInputElement);

function setUpTheme() {
  const theme = byId("theme", HTMLSelectElement);
  theme.value = document.documentElement.dataset.theme ?? "system";
  theme.addEventListener("change", () => {
    localStorage.setItem("gistmark.theme", theme.value);
    document.documentElement.dataset.theme = theme.value;
  });
}

function setUpLogin() {
  const form = byId("password-form", HTMLFormElement);
  onSubmit(form, async () => {
    await changePassword(
      byId("current-password", HTMLInputElement).value,
      byId("new-password", HTMLInputElement).value,
    );
    form.reset();
    toast("Password changed. Every other login has ended.");
  });
  byId("who").after(button("Log out", logOutAndClear));
}

/** Logs out, and leaves no drafts behind for the next user of this browser. */
async function logOutAndClear() {
  await logOut();
  clearStorage();
  location.assign(uiUrl("login"));
}

async function changeSharing() {
  try {
    showAccount(await setSharing(sharing.checked));
  } catch (error) {
    sharing.checked = !sharing.checked;
    throw error;
  }
}

/** @param {Account} account */
function showAccount({ name, sharing: isSharing, feeds }) {
  sharing.checked = isSharing;
  setChildren(
    byId("public-page"),
    isSharing && copyableField("Public page", apiUrl(`shared/${encodeURIComponent(name ?? "")}`)),
  );

  const renew = button(feeds ? "Replace the key" : "Turn on feeds", () => renewFeedKey().then(showAccount));
  const revoke = button("Turn off feeds", () => revokeFeedKey().then(showAccount), { class: "danger" });
  setChildren(
    byId("feeds"),
    feeds && copyableField("All bookmarks", feeds.all),
    feeds && copyableField("Unread bookmarks", feeds.unread),
    feeds && copyableField("Shared bookmarks", feeds.shared),
    h("div", { class: "row" }, renew, feeds && revoke),
  );
}

setUpTheme();
setUpBookmarklet(byId("bookmarklet", HTMLAnchorElement));
setChildren(byId("server-address"), copyableField("Server address", apiRoot.href.replace(/\/$/, "")));
setChildren(byId("mcp-address"), copyableField("MCP address", apiUrl("mcp")));

await connect(async (account) => {
  for (const part of document.querySelectorAll(account.name ? "[data-with-account]" : "[data-without-account]")) {
    part.removeAttribute("hidden");
  }
  withErrorToast(setUpMeaning)();
  if (!account.name) return;
  byId("who").textContent = `Logged in as ${account.name}.`;
  byId("username", HTMLInputElement).defaultValue = account.name;
  sharing.addEventListener("change", withErrorToast(changeSharing));
  showAccount(account);
  setUpLogin();
  await withErrorToast(setUpTokens)();
});
