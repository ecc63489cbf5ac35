const support = ["features/support/index.mjs"];

module.exports = {
  default: { import: support, tags: "not @drift" },
  // npx cucumber-js --profile drift
  drift: { import: support, tags: "@drift" },
  // npm run report
  report: {
    import: support,
    paths: ["features/*.feature", "features/*.feature.md", "features/drift"],
    // In your own project, the formatter is "cucumber-contracts/report".
    format: [["./dist/report/formatter.js", "reports/contracts.html"]],
    formatOptions: { contracts: { title: "The Blog API" } },
  },
};
