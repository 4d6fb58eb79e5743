import { getAccount } from "../api/account.js";
import { apiFromQuery, apiRoot, hasSeparateApi, isServedByApi, parseApiUrl, storeApi } from "../api/address.js";
import { ApiError } from "../api/http.js";
import { button, field, onSubmit } from "./controls.js";
import { h, setChildren } from "./dom.js";
import { openStorage } from "./storage.js";
import { errorMessage } from "./toast.js";

/**
 * Loads the account and then calls `start`. If the API cannot be reached, shows the error or asks for its address.
 * @param {(account: import("../api/types.js").Account) => unknown} start
 */
export async function connect(start) {
  if (hasSeparateApi && apiFromQuery && apiFromQuery.href !== apiRoot.href) {
    return askForApi(`This web UI uses gistmark at ${apiRoot}, but the link that you followed names another address.`);
  }
  let account;
  try {
    account = await getAccount();
  } catch (error) {
    const isGoingToLogin = error instanceof ApiError && error.status === 401;
    return isGoingToLogin ? undefined : showConnectionError(error);
  }
  openStorage(account.name);
  await start(account);
}

/** @param {unknown} error */
async function showConnectionError(error) {
  if (hasSeparateApi) return askForApi(`${apiRoot}: ${errorMessage(error)}`);
  if (!(await isServedByApi()))
    return askForApi("This web UI is served separately from gistmark, so it needs the address of gistmark's API.");
  showStandalone(
    "gistmark cannot open",
    h("p", { role: "alert" }, errorMessage(error)),
    button("Try again", () => location.reload()),
  );
}

/** @param {string} reason */
function askForApi(reason) {
  const value = (apiFromQuery ?? (hasSeparateApi ? apiRoot : null))?.href;
  const input = h("input", { type: "url", required: true, placeholder: "http://localhost:8080", value });
  const setting = h("code", {}, `GISTMARK_CORS_ORIGINS=${location.origin}`);
  const form = h(
    "form",
    { class: "stack" },
    field("API address", input),
    h("p", { class: "hint" }, "That server must be started with ", setting, "."),
    h("button", { class: "primary" }, "Connect"),
  );
  onSubmit(form, () => {
    const address = parseApiUrl(input.value);
    if (!address) throw new Error("The address must begin with http:// or https://.");
    storeApi(address);
    const here = new URL(location.href);
    here.searchParams.delete("api");
    history.replaceState(null, "", here);
    location.reload();
  });
  showStandalone("Where is your gistmark?", h("p", {}, reason), form);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} content
 */
function showStandalone(title, ...content) {
  document.body.className = "";
  setChildren(document.body, h("main", { class: "standalone stack" }, h("h1", {}, title), ...content));
}
