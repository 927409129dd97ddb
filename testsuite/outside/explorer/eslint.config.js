// Run from the top of the repository, by .ci/lint-explorer.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "prefer-const": "error" },
  },
  { files: ["testsuite/**"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**"],
    rules: {
      // A user's text must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
];
