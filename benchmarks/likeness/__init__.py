"""Measures the quality of suggested tags and related bookmarks. See docs/developing/similarity.md."""
