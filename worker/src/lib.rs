//! gistmark's worker: fetches a page, reads it and reports its summary.
