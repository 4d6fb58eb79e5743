// The sample library of the screenshot, oldest first. The sites are made up, and the text is written for this picture.

export const PAGES = [
  {
    site: "Field Notes",
    title: "How swifts sleep without landing",
    tags: ["nature/birds"],
    text: [
      "A young swift may stay in the air for many months after it leaves the nest. It feeds, drinks and probably sleeps on the wing.",
      "At dusk the birds climb far above the roofs, and then glide down in slow circles. Those glides are thought to be the time when they rest.",
    ],
  },
  {
    site: "Query Plan",
    title: "Paging by cursor, and why offsets get slow",
    tags: ["code/databases"],
    text: [
      "An offset makes the database read and throw away every row before the page, so deep pages get slower and slower. A cursor remembers the last key instead, and every page costs the same.",
      "The price is that nobody can jump to page forty. Few readers ever wanted to.",
    ],
  },
  {
    site: "Slow Kitchen",
    title: "Sourdough: why the first loaf is always flat",
    tags: ["cooking/bread", "how-to"],
    unread: true,
    text: [
      "A new sourdough starter bubbles long before it is strong enough to lift a loaf. Feed it until it doubles within six hours, three days running, and the first loaf will rise as well as the tenth.",
      "A cold kitchen slows everything down. Judge the dough by its size and not by the clock.",
    ],
  },
  {
    site: "Borrowed Time",
    title: "Back-pressure, explained with a kitchen sink",
    tags: ["code/rust", "code/queues"],
    text: [
      "A queue without a limit is a sink without an overflow: it hides the problem until the floor is wet. A bounded queue makes the producer wait, so the slowest stage sets the pace and memory stays flat.",
      "Pick the bound from the delay that you can accept. Then measure how often it is reached.",
    ],
  },
  {
    site: "The Workbench",
    title: "How to sharpen a chisel with one stone",
    tags: ["workshop", "how-to"],
    text: [
      "One medium stone and a strip of leather are enough to keep a chisel sharp. Flatten the back once, and after that work only the bevel.",
      "Stop when you can feel a burr along the whole edge. A few strokes on the leather take the burr away.",
    ],
    steps: ["Flatten the back", "Hone the bevel", "Feel for the burr", "Strop on leather"],
  },
  {
    site: "Coast & Harbour",
    title: "Why the tide runs late every day",
    tags: ["nature/sea"],
    note: "Check before Saturday's walk to the island.",
    text: [
      "High tide comes about fifty minutes later each day, because the Moon moves on while the Earth turns. The shape of a coast delays the tide further, so two harbours an hour's walk apart can keep different times.",
      "Printed tables allow for both. They cannot allow for the wind, which may hold the water back or hurry it in.",
    ],
  },
];
