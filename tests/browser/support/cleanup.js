const stacks = new WeakMap();

/** Runs a clean-up step when the test ends. Steps run in reverse order, and all of them run even if one fails. */
export function defer(t, step) {
  if (!stacks.has(t)) {
    stacks.set(t, []);
    t.after(() => unwind(stacks.get(t)));
  }
  stacks.get(t).push(step);
}

async function unwind(steps) {
  try {
    await steps.pop()?.();
  } finally {
    if (steps.length > 0) await unwind(steps);
  }
}
