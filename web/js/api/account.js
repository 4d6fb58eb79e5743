import { request } from "./http.js";

/** @import { Account, Token } from "./types.js" */

/** @type {(name: string, password: string) => Promise<null>} */
export const logIn = (name, password) => request("POST", "login", { body: { name, password } });

export const logOut = () => request("POST", "logout");

/** @type {() => Promise<Account>} */
export const getAccount = () => request("GET", "account");

/** @type {(sharing: boolean) => Promise<Account>} */
export const setSharing = (sharing) => request("PATCH", "account", { body: { sharing } });

/** @type {(current: string, next: string) => Promise<null>} */
export const changePassword = (current, next) => request("POST", "account/password", { body: { current, new: next } });

/** @type {() => Promise<Token[]>} */
export const listTokens = async () => (await request("GET", "account/tokens"))._embedded.tokens;

/** @type {(label: string) => Promise<Token & {token: string}>} */
export const createToken = (label) => request("POST", "account/tokens", { body: { label } });

/** @param {number} id */
export const revokeToken = (id) => request("DELETE", `account/tokens/${id}`);

/** @type {() => Promise<Account>} */
export const renewFeedKey = () => request("POST", "account/feed-key");

/** @type {() => Promise<Account>} */
export const revokeFeedKey = () => request("DELETE", "account/feed-key");
