"""How good suggested tags and related bookmarks are. docs/using/suggestions.md has the method and the figures."""
