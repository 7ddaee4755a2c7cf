// What the report's script takes from the browser.
const names = ["document", "URL", "Blob", "XMLSerializer"];

module.exports = [
  require("@eslint/js").configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: Object.fromEntries(names.map((name) => [name, "readonly"])),
    },
  },
];
