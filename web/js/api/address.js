// Where the page and the API are. They share an address unless a static server serves the page.

const REMEMBERED = "gistmark.api";

/** The folder that holds the page, with the path prefix of any proxy. */
export const pageRoot = new URL("../../", import.meta.url);

/** The API's address as `?api=` gives it. */
export const offeredApi = parseApi(new URLSearchParams(location.search).get("api"));

const rememberedApi = parseApi(localStorage.getItem(REMEMBERED));
const otherApi = rememberedApi ?? offeredApi;

/** The API's folder. A link can name the first one, but only the user can replace it. */
export const apiRoot = otherApi && !(await servedByApi()) ? otherApi : pageRoot;

export const isApiElsewhere = apiRoot !== pageRoot;

if (isApiElsewhere) rememberApi(apiRoot);

/** @param {string | null} text */
export function parseApi(text) {
  if (!text || !/^https?:\/\//i.test(text) || !URL.canParse(text)) return null;
  const { origin, pathname } = new URL(text);
  return new URL(origin + pathname.replace(/\/*$/, "/"));
}

/** @param {URL} address */
export function rememberApi(address) {
  localStorage.setItem(REMEMBERED, address.href);
}

/** Whether gistmark itself serves this page: asked for JSON, a static server still answers with HTML. */
export async function servedByApi() {
  try {
    const response = await fetch(pageRoot, { headers: { Accept: "application/json" }, cache: "no-store" });
    return Boolean(response.headers.get("Content-Type")?.includes("json"));
  } catch {
    return false;
  }
}

/** @param {"login" | "settings" | "save"} name */
export function pageUrl(name) {
  return new URL(isApiElsewhere ? `${name}.html` : name, pageRoot);
}
