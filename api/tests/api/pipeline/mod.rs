//! Sending tasks, and applying their results.

mod browser_pages;
mod dispatch;
mod links;
mod results;
mod standby;
mod summaries;
