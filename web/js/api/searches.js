import { request } from "./http.js";

/** @type {() => Promise<import("./types.js").SavedSearch[]>} */
export const listSearches = async () => (await request("GET", "searches"))._embedded.searches;

/** @type {(name: string, query: string) => Promise<unknown>} */
export const createSearch = (name, query) => request("POST", "searches", { body: { name, query } });

/** @param {number} id */
export const deleteSearch = (id) => request("DELETE", `searches/${id}`);
