const stacks = new WeakMap();

/** Runs the step when the test ends: what was started last is stopped first, and a failure skips no other step. */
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
