// Runs the real binary, and talks to it as an API client would.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { defer } from "./cleanup.js";
import { becomes } from "./wait.js";

const BINARY = process.env.GISTMARK_BIN ?? fileURLToPath(new URL("../../../target/debug/gistmark", import.meta.url));

export const ACCOUNT = { name: "demo", password: "a long test password" };

/** Builds the binary's environment. It inherits no settings, since they could point at a real library. */
function environment(settings) {
  const { PATH, GISTMARK_WEB_DIR } = process.env;
  const defaults = { GISTMARK_LISTEN: "127.0.0.1:0", GISTMARK_FETCH_ALLOW: "127.0.0.1", GISTMARK_HOST_DELAY_MS: "0" };
  return { PATH, GISTMARK_WEB_DIR, ...defaults, ...settings };
}

/** Starts gistmark in the given role, and stops it when the test ends. */
export function startRole(t, role, settings) {
  const child = spawn(BINARY, [role], { env: environment(settings), stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) child[name].on("data", (data) => (output[name] += data));
  const exited = once(child, "close");
  defer(t, () => {
    child.kill();
    return exited;
  });
  return { child, output, exited };
}

function addressOf({ child, output, exited }) {
  return new Promise((resolve, reject) => {
    child.stdout.on("data", () => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(output.stdout);
      if (address) resolve(`${address[0]}/`);
    });
    exited.then(() => reject(new Error(`gistmark did not start: ${output.stderr}`)), reject);
  });
}

/** Starts a server with an empty library, creates `account` if one is given, and returns an API client. */
export async function startGistmark(t, { role = "serve", settings = {}, account } = {}) {
  const folder = await mkdtemp(join(tmpdir(), "gistmark-browser-"));
  defer(t, () => rm(folder, { recursive: true }));
  const all = { GISTMARK_DATA_DIR: folder, ...settings };
  const run = (args, input) => execFileSync(BINARY, args, { env: environment(all), input, stdio: "pipe" });
  const addAccount = ({ name, password }) => run(["user", "add", name, "--password-stdin"], password);
  if (account) addAccount(account);
  const token = account && run(["token", "create", account.name]).toString().trim();
  let server = startRole(t, role, all);
  let daysAhead = 0;
  const client = new Client(await addressOf(server), token);
  client.addAccount = addAccount;

  /** Restarts the server at the same address with its clock moved forward. This needs a debug build. */
  client.advanceDays = async (days) => {
    server.child.kill();
    await server.exited;
    daysAhead += days;
    const later = { GISTMARK_LISTEN: new URL(client.url).host, GISTMARK_CLOCK_AHEAD_SECS: daysAhead * 24 * 60 * 60 };
    server = startRole(t, role, { ...all, ...later });
    await addressOf(server);
  };
  return client;
}

export class Client {
  constructor(url, token) {
    this.url = url;
    this.token = token;
  }

  send(method, path, body) {
    const headers = {
      "Content-Type": "application/json",
      ...(this.token && { Authorization: `Bearer ${this.token}` }),
    };
    return fetch(this.url + path, { method, headers, body: typeof body === "object" ? JSON.stringify(body) : body });
  }

  async call(method, path, body) {
    const response = await this.send(method, path, body);
    const text = await response.text();
    assert.ok(response.ok, `${method} ${path}: ${response.status} ${text}`);
    return text ? JSON.parse(text) : null;
  }

  get(id) {
    return this.call("GET", `bookmarks/${id}`);
  }

  async list(query = "") {
    return (await this.call("GET", `bookmarks?size=1000&${query}`))._embedded.bookmarks;
  }

  /** Saves a bookmark that is never fetched. */
  add(title, fields = {}) {
    const url = `https://saved.example/${encodeURIComponent(title)}`;
    return this.call("POST", "bookmarks?scrape=false", { url, title, ...fields });
  }

  /** Imports a bookmark as if `page` had been fetched, so that a test chooses its summary, points and HTML. */
  async addPage(page, fields = {}) {
    const url = `https://saved.example/${encodeURIComponent(page.title)}`;
    const bookmarks = [{ url, page, fetch: { status: "done", link_state: "unknown" }, ...fields }];
    await this.call("POST", "bookmarks/import?scrape=false", { format: "gistmark", version: 1, bookmarks });
    return (await this.list()).find((bookmark) => bookmark.url === bookmarks[0].url);
  }

  /** Saves a link, and waits until its fetch has ended. */
  async saveAndFetch(url, fields = {}) {
    const { id } = await this.call("POST", "bookmarks", { url, ...fields });
    await becomes(async () => (await this.get(id)).status === "pending", false);
    return this.get(id);
  }

  /** Imports "Link 0" (the oldest) and so on, without fetching them. */
  addMany(count, tagsOf = () => "") {
    const links = Array.from({ length: count }, (_, n) => ({
      title: `Link ${n}`,
      url: `https://many.example/${n}`,
      tags: tagsOf(n),
    }));
    return this.call("POST", "bookmarks/import?scrape=false", bookmarksFile(links));
  }
}

/** Builds a browser's bookmarks file. Each link is a second newer than the one before. */
export function bookmarksFile(links) {
  const rows = links.map(
    ({ url, title, tags = "" }, n) =>
      `<DT><A HREF="${url}" ADD_DATE="${1_700_000_000 + n}" TAGS="${tags}">${title}</A>`,
  );
  return `<!DOCTYPE NETSCAPE-Bookmark-file-1>\n<DL><p>\n${rows.join("\n")}\n</DL>`;
}
