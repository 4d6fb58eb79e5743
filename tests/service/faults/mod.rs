//! Fault tests. Whatever fails, every acknowledged save must be stored exactly once and get its own page's summary.

mod broker;
mod concurrency;
mod database;
mod fault;
mod kills;
mod ledger;
mod results;
mod rig;
mod site;
mod soak;
