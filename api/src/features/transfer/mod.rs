//! Import and export. The file formats themselves are in the crate `gistmark-formats`.

mod export;
mod extras;
mod import;

pub use export::ExportChunk;
pub(crate) use export::export;
pub use import::ImportReport;
pub(crate) use import::import;
