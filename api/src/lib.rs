//! gistmark's HTTP API, store, dispatcher and result consumer.
