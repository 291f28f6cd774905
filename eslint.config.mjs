import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "out", ".venv"] },
  js.configs.recommended,
  {
    // The parts are joined into one script, so their shared names are left to the type checker, which sees them all.
    files: ["src/**/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local", argsIgnorePattern: "^_" }] },
  },
  { files: ["tests/**/*.mjs", "benches/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
