import { toast } from "../ui/toast.js";

/** @type {(() => Promise<unknown>)[]} */
const steps = [];

/**
 * Shows a message with an Undo button, and adds `step` to the undo stack.
 * @param {string} message
 * @param {() => Promise<unknown>} step
 */
export function offerUndo(message, step) {
  steps.push(step);
  toast(message, { label: "Undo", run: undo });
}

/** Undoes the most recent action on the undo stack. */
export async function undo() {
  const step = steps.pop();
  await step?.();
  toast(step ? "Undone." : "There is nothing to undo.");
}
