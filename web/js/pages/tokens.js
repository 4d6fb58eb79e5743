// The part of the settings page that manages API tokens.

import { createToken, listTokens, revokeToken } from "../api/account.js";
import { button, onSubmit } from "../ui/controls.js";
import { openConfirmDialog } from "../ui/dialog.js";
import { byId, h, setChildren } from "../ui/dom.js";
import { formatDay } from "../ui/format.js";
import { copyableField } from "../ui/forms/copyable.js";
import { Draft } from "../ui/forms/drafts.js";

export function setUpTokens() {
  const label = byId("token-label", HTMLInputElement);
  const draft = new Draft("token", { label });
  onSubmit(byId("token-form", HTMLFormElement), async () => {
    const { token } = await createToken(label.value.trim());
    label.value = "";
    draft.update();
    setChildren(
      byId("new-token"),
      copyableField("New token", token),
      h("p", { class: "hint" }, "Copy it now: it is not shown again."),
    );
    await showTokens();
  });
  return showTokens();
}

async function showTokens() {
  setChildren(byId("tokens"), ...(await listTokens()).map(row));
}

/** @param {import("../api/types.js").Token} token */
function row({ id, label, created }) {
  const name = label || "Unnamed token";
  const revoke = () =>
    openConfirmDialog({
      title: `Revoke “${name}”?`,
      content: [h("p", {}, "Apps that use this token lose their access at once.")],
      confirm: "Revoke token",
      async action() {
        await revokeToken(id);
        setChildren(byId("new-token"));
        await showTokens();
      },
    });
  const about = h("div", {}, h("bdi", {}, name), h("p", { class: "hint" }, `Created ${formatDay(created)}`));
  return h("li", {}, about, button("Revoke", revoke, { class: "danger" }));
}
