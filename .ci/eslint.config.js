// The report's two scripts are joined into one page, after ECharts.
const names = ["document", "URL", "Blob", "XMLSerializer", "echarts", "Figures"];

module.exports = [
  require("@eslint/js").configs.recommended,
  {
    languageOptions: {
      sourceType: "script",
      globals: Object.fromEntries(names.map((name) => [name, "readonly"])),
    },
    rules: {
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-unused-vars": ["error", { varsIgnorePattern: "^Figures$" }],
    },
  },
];
