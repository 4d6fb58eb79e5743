// HTTP servers that a test starts on the loopback address.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, request as forward } from "node:http";
import { extname } from "node:path";
import { defer } from "./cleanup.js";

const WEB = new URL("../../../web/", import.meta.url);
const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

async function listen(t, handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  defer(t, () => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** Serves `pages`, which maps a path to HTML or to a handler and may be changed later. Any other path is a 404. */
export async function startSite(t, pages) {
  const requests = [];
  const url = await listen(t, (request, response) => {
    requests.push(request);
    const page = pages[request.url.split("?")[0]];
    response.setHeader("Content-Type", "text/html; charset=utf-8");
    if (typeof page === "function") page(response);
    else response.writeHead(page || request.url === "/favicon.ico" ? 200 : 404).end(page);
  });
  return { url, pages, requestsFor: (path) => requests.filter((request) => request.url === path) };
}

/** Returns a page handler that does not respond until its `release` method is called. */
export function delayedPage(html) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  return Object.assign((response) => released.then(() => response.end(html)), { release });
}

/** Serves `web/` as any static server would. */
export function startStaticServer(t) {
  return listen(t, async (request, response) => {
    const path = request.url.split("?")[0].slice(1) || "index.html";
    const file = await readFile(new URL(path, WEB)).catch(() => null);
    response.writeHead(file ? 200 : 404, { "Content-Type": MEDIA_TYPES[extname(path)] ?? "text/plain" }).end(file);
  });
}

/** Starts a reverse proxy that serves `target` (set it later) under a path prefix, and records requests outside it. */
export async function startProxy(t, prefix, { requiredCookie } = {}) {
  const proxy = { target: "", requestsOutsidePrefix: [] };
  const origin = await listen(t, (request, response) => {
    if (!request.url.startsWith(`${prefix}/`)) {
      proxy.requestsOutsidePrefix.push(request.url);
      return response.writeHead(404).end();
    }
    if (requiredCookie && !request.headers.cookie?.includes(requiredCookie)) return response.writeHead(403).end();
    const headers = { ...request.headers, "x-forwarded-for": "127.0.0.1", "x-forwarded-proto": "http" };
    const upstream = forward(proxy.target + request.url.slice(prefix.length + 1), { method: request.method, headers });
    upstream.on("response", (upstreamResponse) =>
      upstreamResponse.pipe(response.writeHead(upstreamResponse.statusCode, upstreamResponse.headers)),
    );
    upstream.on("error", () => response.destroy());
    response.on("close", () => upstream.destroy());
    request.pipe(upstream);
  });
  return Object.assign(proxy, { url: origin + prefix });
}
