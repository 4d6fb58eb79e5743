import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "dist/", ".tools/", "**/.venv/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-shadow": "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    files: ["web/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Text must stay text: build elements with h().",
        })),
      ],
    },
  },
  { ignores: ["web/**"], languageOptions: { globals: globals.node } },
];
