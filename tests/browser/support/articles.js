export const TIDES = {
  title: "Why the tide runs late",
  text: [
    "High tide comes about fifty minutes later each day, because the Moon moves on while the Earth turns. The shape of a coast delays the tide further.",
    "Two harbours an hour's walk apart can keep different tide times. Shallow water slows the tide, and a narrow estuary piles it up.",
    "Printed tide tables allow for the Moon and for the coast. They cannot allow for the wind, which may hold the water back or hurry it in.",
    "Anyone who crosses the sands should therefore leave a margin. The last stretch, by the old lighthouse, floods from behind.",
  ],
};

export const CURRENTS = {
  title: "Reading the tide in an estuary",
  text: [
    "In an estuary the tide floods quickly and ebbs slowly, because shallow water holds back the trough more than the crest.",
    "Tide tables for the nearest harbour are only a start. The Moon sets the range, but the coast and the wind set the times.",
    "Watch the moored boats swing at high tide. They show the turn of the water long before the sands do.",
  ],
};

export const BREAD = {
  title: "Why the first loaf is flat",
  text: [
    "A new sourdough starter bubbles long before it is strong enough to lift a loaf. Feed it until it doubles within six hours.",
    "A cold kitchen slows every stage of baking down. Judge dough by its size and not by a clock on a wall.",
    "Steam keeps a crust soft while a loaf springs. A covered pot traps enough of it for any home oven.",
  ],
};

export function articlePage({ title, text }, { head = "", extra = "" } = {}) {
  const paragraphs = text.map((paragraph) => `<p>${paragraph}</p>`).join("\n");
  return `<!doctype html><html lang="en"><head><title>${title}</title>${head}</head>
    <body><article><h1>${title}</h1>${paragraphs}${extra}</article></body></html>`;
}
