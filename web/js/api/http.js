import { apiRoot, pageRoot, pageUrl } from "./address.js";

const UNREACHABLE = "The server does not answer. Check your connection and try again.";
// A proxy or gateway may have a lower limit than gistmark, and says nothing useful about it.
const TOO_LARGE = "The file is too large to upload. Split it, or run `gistmark import FILE`, which has no limit.";

export class ApiError extends Error {
  /**
   * @param {number} status 0 where there was no answer
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} path */
export function apiUrl(path) {
  return new URL(path, apiRoot).href;
}

/**
 * @param {string} method
 * @param {string} path relative to the API's folder
 * @param {{body?: object, signal?: AbortSignal}} [options]
 * @returns {Promise<{status: number, data: any}>}
 */
export async function exchange(method, path, { body, signal } = {}) {
  let response, text;
  try {
    response = await fetch(apiUrl(path), {
      method,
      signal,
      headers: { Accept: "application/json", ...(body && { "Content-Type": "application/json" }) },
      body: body && JSON.stringify(body),
      credentials: "include",
      // `/bookmarks` is also a page, and Back must never show its JSON from the cache.
      cache: "no-store",
    });
    text = await response.text();
  } catch (error) {
    throw signal?.aborted ? error : new ApiError(0, UNREACHABLE);
  }
  return { status: response.status, data: readAnswer(response.status, text) };
}

/** @param {Parameters<typeof exchange>} args */
export async function request(...args) {
  return (await exchange(...args)).data;
}

/**
 * Posts a file. `fetch` cannot report how much of it has gone out.
 * @param {string} path
 * @param {Blob} file
 * @param {(share: number) => void} onProgress
 */
export async function upload(path, file, onProgress) {
  const xhr = new XMLHttpRequest();
  xhr.open("POST", apiUrl(path));
  xhr.withCredentials = true;
  xhr.setRequestHeader("Accept", "application/json");
  xhr.setRequestHeader("Content-Type", "application/octet-stream");
  xhr.upload.onprogress = (event) => onProgress(event.loaded / (event.total || 1));
  await new Promise((resolve) => {
    xhr.onloadend = resolve;
    xhr.send(file);
  });
  if (xhr.status === 0) throw new ApiError(0, UNREACHABLE);
  if (xhr.status === 413) throw new ApiError(413, TOO_LARGE);
  return readAnswer(xhr.status, xhr.responseText);
}

/**
 * @param {number} status
 * @param {string} text
 */
function readAnswer(status, text) {
  if (status === 204) return null;
  if (status === 401) goToLogin();
  let data;
  try {
    data = JSON.parse(text);
  } catch {
    throw new ApiError(status, `The server's answer (HTTP ${status}) is not gistmark's.`);
  }
  if (status >= 400) throw new ApiError(status, data?.detail ?? `The server answered HTTP ${status}.`);
  return data;
}

function goToLogin() {
  if (/\/login(\.html)?$/.test(location.pathname)) return;
  const login = pageUrl("login");
  const next = location.href.slice(pageRoot.href.length);
  if (next) login.searchParams.set("next", next);
  location.replace(login);
}
