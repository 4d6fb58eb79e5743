import { logIn } from "../api/account.js";
import { apiRoot, isApiElsewhere, pageRoot } from "../api/address.js";
import { onSubmit } from "../ui/controls.js";
import { byId } from "../ui/dom.js";

/** Where the user was. Only a page of this installation will do. */
function destination() {
  const next = new URLSearchParams(location.search).get("next") ?? "";
  const { href } = URL.canParse(next, pageRoot) ? new URL(next, pageRoot) : pageRoot;
  return href.startsWith(pageRoot.href) ? href : pageRoot.href;
}

if (isApiElsewhere) byId("heading").textContent = `Log in to ${apiRoot.host}`;

onSubmit(byId("login", HTMLFormElement), async () => {
  await logIn(byId("name", HTMLInputElement).value.trim(), byId("password", HTMLInputElement).value);
  location.replace(destination());
});
