//! Whatever breaks, a save that was answered is kept, once, and gets its own page's summary.

mod broker;
mod crowd;
mod database;
mod fault;
mod kills;
mod ledger;
mod pages;
mod results;
mod rig;
mod soak;
