"""How good suggested tags and related bookmarks are. docs/upkeep.md has the method and the figures."""
