import js from "@eslint/js";
import globals from "globals";

// The patterns are relative to the root of the repository, where `npm run lint` starts ESLint.
export default [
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
