import { changePassword, logOut, renewFeedKey, revokeFeedKey, setSharing } from "../api/account.js";
import { apiRoot, pageUrl } from "../api/address.js";
import { apiUrl } from "../api/http.js";
import { offerBookmarklet } from "../ui/bookmarklet.js";
import { connect } from "../ui/connect.js";
import { button, onSubmit } from "../ui/controls.js";
import { copyable } from "../ui/copyable.js";
import { byId, fill, h } from "../ui/dom.js";
import { reporting, toast } from "../ui/toast.js";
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
  byId("who").after(button("Log out", () => logOut().then(() => location.assign(pageUrl("login")))));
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
  fill(byId("public-page"), isSharing && copyable("Public page", apiUrl(`shared/${encodeURIComponent(name ?? "")}`)));

  const renew = button(feeds ? "Replace the key" : "Turn on feeds", () => renewFeedKey().then(showAccount));
  const revoke = button("Turn off feeds", () => revokeFeedKey().then(showAccount), { class: "danger" });
  fill(
    byId("feeds"),
    feeds && copyable("All bookmarks", feeds.all),
    feeds && copyable("Unread bookmarks", feeds.unread),
    feeds && copyable("Shared bookmarks", feeds.shared),
    h("div", { class: "row" }, renew, feeds && revoke),
  );
}

setUpTheme();
offerBookmarklet(byId("bookmarklet", HTMLAnchorElement));
fill(byId("server-address"), copyable("Server address", apiRoot.href.replace(/\/$/, "")));

await connect(async (account) => {
  for (const part of document.querySelectorAll(account.name ? "[data-with-account]" : "[data-without-account]")) {
    part.removeAttribute("hidden");
  }
  if (!account.name) return;
  byId("who").textContent = `Logged in as ${account.name}.`;
  byId("username", HTMLInputElement).defaultValue = account.name;
  sharing.addEventListener("change", reporting(changeSharing));
  showAccount(account);
  setUpLogin();
  await reporting(setUpTokens)();
});
