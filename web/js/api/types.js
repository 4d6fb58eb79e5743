/**
 * The fields of a bookmark that appear on an account's public page.
 * @typedef {object} SharedBookmark
 * @property {string} url
 * @property {string | null} title
 * @property {string | null} description
 * @property {string | null} summary
 * @property {string[]} points
 * @property {string | null} [language]
 * @property {string | null} site_name
 * @property {string[]} tags
 * @property {string} created
 */

/**
 * @typedef {object} PrivateFields
 * @property {number} id
 * @property {string | null} own_description the description that the user wrote
 * @property {string | null} note
 * @property {string} updated
 * @property {boolean} unread
 * @property {boolean} archived
 * @property {boolean} shared
 * @property {"extracted" | "written" | null} summary_kind
 * @property {"pending" | "done" | "failed" | "unfetched"} status
 * @property {{code: string, message: string} | null} failure
 * @property {string | null} author
 * @property {string | null} published
 * @property {number | null} reading_minutes
 * @property {string | null} media_type
 * @property {boolean} has_content
 * @property {{state: "unknown" | "alive" | "moved" | "dead", moved_to: string | null}} link
 * @property {{text: string, match: boolean}[] | null} [excerpt]
 * @property {"exact" | "close" | "meaning"} [match] how it matched a search
 * @property {string[]} [matched_words] the folded words that made it match
 */

/** @typedef {SharedBookmark & PrivateFields} Bookmark */

/**
 * A deleted bookmark. `deletion` numbers the action that deleted it, and `merged_into` is set if that was a merge.
 * @typedef {Bookmark & {deleted: string, expires: string, deletion: number, merged_into: number | null}} TrashEntry
 */

/**
 * The fields that a user may write.
 * @typedef {Partial<Pick<Bookmark,
 *   "url" | "title" | "own_description" | "note" | "tags" | "unread" | "archived" | "shared">>} Edit
 */

/**
 * @typedef {{type: "created" | "updated", id: number, bookmark: Bookmark}
 *   | {type: "deleted", id: number}
 *   | {type: "reload"}} Change
 */

/**
 * @typedef {Record<"total" | "pending" | "done" | "failed" | "unfetched" | "unread" | "archived" | "dead" | "moved"
 *   | "trash" | "indexing", number>
 *   & {stalled: boolean}} Stats
 */

/**
 * The state of search by meaning.
 * @typedef {object} Meaning
 * @property {boolean} enabled
 * @property {boolean} fixed whether `GISTMARK_MEANING` decides
 * @property {string} model
 * @property {"off" | "downloading" | "loading" | "ready" | "failed"} state
 * @property {number} downloaded_bytes
 * @property {number | null} total_bytes
 * @property {string | null} failure
 * @property {number} embedded
 * @property {number} waiting
 */

/** @typedef {{text: string | null, html: string | null}} Content */
/** @typedef {{name: string, count: number}} Tag */
/** @typedef {{id: number, name: string, query: string}} SavedSearch */
/** @typedef {{imported: number, duplicates: number, skipped: {entry: string, reason: string}[]}} ImportReport */
/** @typedef {{name: string | null, sharing: boolean, feeds: Record<"all" | "unread" | "shared", string> | null}} Account */
/** @typedef {{id: number, label: string, created: string}} Token */

export {};
