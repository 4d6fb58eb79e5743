import { getAccount } from "../api/account.js";
import { apiRoot, isApiElsewhere, offeredApi, parseApi, rememberApi, servedByApi } from "../api/address.js";
import { ApiError } from "../api/http.js";
import { button, field, onSubmit } from "./controls.js";
import { fill, h } from "./dom.js";
import { messageOf } from "./toast.js";

/**
 * Starts a page once the API has said whose library this is. Otherwise shows what stands in the way.
 * @param {(account: import("../api/types.js").Account) => unknown} start
 */
export async function connect(start) {
  if (isApiElsewhere && offeredApi && offeredApi.href !== apiRoot.href) {
    return askForApi(`This page uses gistmark at ${apiRoot}, but the link that you followed names another address.`);
  }
  let account;
  try {
    account = await getAccount();
  } catch (error) {
    const isGoingToLogin = error instanceof ApiError && error.status === 401;
    return isGoingToLogin ? undefined : explain(error);
  }
  await start(account);
}

/** @param {unknown} error */
async function explain(error) {
  if (isApiElsewhere) return askForApi(`${apiRoot}: ${messageOf(error)}`);
  if (!(await servedByApi())) return askForApi("This page is served apart from gistmark, and needs its address.");
  showAlone(
    "gistmark cannot open",
    h("p", { role: "alert" }, messageOf(error)),
    button("Try again", () => location.reload()),
  );
}

/** @param {string} reason */
function askForApi(reason) {
  const value = (offeredApi ?? (isApiElsewhere ? apiRoot : null))?.href;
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
    const address = parseApi(input.value);
    if (!address) throw new Error("The address must begin with http:// or https://.");
    rememberApi(address);
    const here = new URL(location.href);
    here.searchParams.delete("api");
    history.replaceState(null, "", here);
    location.reload();
  });
  showAlone("Where is your gistmark?", h("p", {}, reason), form);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} content
 */
function showAlone(title, ...content) {
  document.body.className = "";
  fill(document.body, h("main", { class: "alone stack" }, h("h1", {}, title), ...content));
}
