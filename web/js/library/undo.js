import { toast } from "../ui/toast.js";

/** @type {(() => Promise<unknown>)[]} */
const steps = [];

/**
 * Says what was done, with a button to take it back.
 * @param {string} message
 * @param {() => Promise<unknown>} step
 */
export function offerUndo(message, step) {
  steps.push(step);
  toast(message, { label: "Undo", run: undo });
}

/** Takes back the latest action that is not yet undone. */
export async function undo() {
  const step = steps.pop();
  await step?.();
  toast(step ? "Undone." : "There is nothing to undo.");
}
