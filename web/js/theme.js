// This is a classic script, not a module, so that it runs before the first paint and the wrong theme never flashes.
document.documentElement.dataset.theme = localStorage.getItem("gistmark.theme") ?? "system";
