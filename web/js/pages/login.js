import { logIn } from "../api/account.js";
import { apiRoot, hasSeparateApi, uiRoot } from "../api/address.js";
import { onSubmit } from "../ui/controls.js";
import { byId } from "../ui/dom.js";

/** The URL to return to after logging in. URLs outside the web UI are ignored, to prevent open redirects. */
function destination() {
  const next = new URLSearchParams(location.search).get("next") ?? "";
  const { href } = URL.canParse(next, uiRoot) ? new URL(next, uiRoot) : uiRoot;
  return href.startsWith(uiRoot.href) ? href : uiRoot.href;
}

if (hasSeparateApi) byId("heading").textContent = `Log in to ${apiRoot.host}`;

onSubmit(byId("login", HTMLFormElement), async () => {
  await logIn(byId("name", HTMLInputElement).value.trim(), byId("password", HTMLInputElement).value);
  location.replace(destination());
});
