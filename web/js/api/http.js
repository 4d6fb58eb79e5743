import { apiRoot, uiRoot, uiUrl } from "./address.js";

const UNREACHABLE = "The server does not answer. Check your connection and try again.";
// A proxy or gateway may have a lower size limit than gistmark, and its own error message does not help.
const TOO_LARGE = "The file is too large to upload. Split it, or run `gistmark import FILE`, which has no limit.";

export class ApiError extends Error {
  /**
   * @param {number} status the HTTP status, or 0 if there was no response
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
 * @param {string} path relative to the API's base URL
 * @param {{body?: object, signal?: AbortSignal}} [options]
 * @returns {Promise<{status: number, data: any}>}
 */
export async function requestWithStatus(method, path, { body, signal } = {}) {
  let response, text;
  try {
    response = await fetch(apiUrl(path), {
      method,
      signal,
      headers: { Accept: "application/json", ...(body && { "Content-Type": "application/json" }) },
      body: body && JSON.stringify(body),
      credentials: "include",
      // `/bookmarks` also serves the web UI, and the Back button must not show cached JSON in its place.
      cache: "no-store",
    });
    text = await response.text();
  } catch (error) {
    throw signal?.aborted ? error : new ApiError(0, UNREACHABLE);
  }
  return { status: response.status, data: parseResponse(response.status, text) };
}

/** @param {Parameters<typeof requestWithStatus>} args */
export async function request(...args) {
  return (await requestWithStatus(...args)).data;
}

/**
 * Posts a file. This uses XMLHttpRequest because `fetch` cannot report upload progress.
 * @param {string} path
 * @param {Blob} file
 * @param {(fraction: number) => void} onProgress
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
  return parseResponse(xhr.status, xhr.responseText);
}

/**
 * @param {number} status
 * @param {string} text
 */
function parseResponse(status, text) {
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
  const login = uiUrl("login");
  const next = location.href.slice(uiRoot.href.length);
  if (next) login.searchParams.set("next", next);
  location.replace(login);
}
