const support = ["features/support/index.mjs"];

module.exports = {
  default: { import: support, tags: "not @drift" },
  // npx cucumber-js --profile drift
  drift: { import: support, tags: "@drift" },
  // npm run report
  report: {
    import: support,
    paths: ["features/*.feature", "features/*.feature.md", "features/drift"],
    format: [["cucumber-contracts/report", "reports/contracts.html"]],
    formatOptions: { contracts: { title: "The Blog API" } },
  },
};
