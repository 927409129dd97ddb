// Run from the top of the repository, by .ci/lint-flow.

import js from "@eslint/js";

export default [js.configs.recommended, { languageOptions: { globals: { WebAssembly: "readonly" } } }];
