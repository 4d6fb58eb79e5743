// The addresses of the web UI and the API. They are the same unless a static server serves the web UI.

const STORAGE_KEY = "gistmark.api";

/** The base URL of the web UI, including any proxy's path prefix. */
export const uiRoot = new URL("../../", import.meta.url);

/** The API address from the `?api=` query parameter, if there is one. */
export const apiFromQuery = parseApiUrl(new URLSearchParams(location.search).get("api"));

const storedApi = parseApiUrl(localStorage.getItem(STORAGE_KEY));
const configuredApi = storedApi ?? apiFromQuery;

/** The base URL of the API. A stored address wins over `?api=`, so that a link cannot switch servers unasked. */
export const apiRoot = configuredApi && !(await isServedByApi()) ? configuredApi : uiRoot;

export const hasSeparateApi = apiRoot !== uiRoot;

if (hasSeparateApi) storeApi(apiRoot);

/** @param {string | null} text */
export function parseApiUrl(text) {
  if (!text || !/^https?:\/\//i.test(text) || !URL.canParse(text)) return null;
  const { origin, pathname } = new URL(text);
  return new URL(origin + pathname.replace(/\/*$/, "/"));
}

/** @param {URL} address */
export function storeApi(address) {
  localStorage.setItem(STORAGE_KEY, address.href);
}

/** Whether gistmark serves the web UI itself. A static server answers a request for JSON with HTML. */
export async function isServedByApi() {
  try {
    const response = await fetch(uiRoot, { headers: { Accept: "application/json" }, cache: "no-store" });
    return Boolean(response.headers.get("Content-Type")?.includes("json"));
  } catch {
    return false;
  }
}

/** @param {"login" | "settings" | "save"} name */
export function uiUrl(name) {
  return new URL(hasSeparateApi ? `${name}.html` : name, uiRoot);
}
