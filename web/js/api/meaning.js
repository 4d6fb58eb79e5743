import { request } from "./http.js";

/** @import { Meaning } from "./types.js" */

/** @type {() => Promise<Meaning>} */
export const getMeaning = () => request("GET", "settings/meaning");

/**
 * Switches search by meaning on or off. Switching it on again after a failure retries.
 * @type {(enabled: boolean) => Promise<Meaning>}
 */
export const setMeaning = (enabled) => request("PUT", "settings/meaning", { body: { enabled } });
