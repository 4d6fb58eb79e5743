const DAY_MS = 86_400_000;

const numbers = new Intl.NumberFormat("en");
const relativeDays = new Intl.RelativeTimeFormat("en", { numeric: "auto" });
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

/** @param {number} count */
export const formatNumber = (count) => numbers.format(count);

/** @type {(count: number, noun: string) => string} */
export const plural = (count, noun) => `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} bytes */
export const formatMegabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

/**
 * Formats a timestamp as "today", "3 days ago" or a date.
 * @param {string} timestamp
 */
export function formatDay(timestamp) {
  // Without a time, a date would be read as UTC and could show as the day before.
  const date = new Date(/^\d{4}-\d\d-\d\d$/.test(timestamp) ? `${timestamp}T00:00` : timestamp);
  if (Number.isNaN(date.getTime())) return timestamp;
  const days = daysFromToday(date);
  return days <= 0 && days > -7 ? relativeDays.format(days, "day") : dates.format(date);
}

/**
 * Formats a future timestamp as "today", "tomorrow" or "in 12 days".
 * @param {string} timestamp
 */
export function formatDaysUntil(timestamp) {
  return relativeDays.format(Math.max(0, daysFromToday(new Date(timestamp))), "day");
}

/** @param {Date} date */
function daysFromToday(date) {
  return Math.round((new Date(date).setHours(0, 0, 0, 0) - new Date().setHours(0, 0, 0, 0)) / DAY_MS);
}

/** @param {string} url */
export function hostOf(url) {
  return URL.canParse(url) ? new URL(url).host.replace(/^www\./, "") : url;
}

/** @param {{title: string | null, url: string}} bookmark */
export function titleOf({ title, url }) {
  return title || url.replace(/^https?:\/\//, "");
}
