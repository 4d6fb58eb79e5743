//! Throwaway databases, queues, sites and processes for gistmark's tests.
