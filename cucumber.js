const support = ["features/support/index.mjs"];

module.exports = {
  default: { import: support, paths: ["features/*.feature", "features/*.feature.md", "features/steps"] },
  // npx cucumber-js --profile drift
  drift: { import: support, paths: ["features/drift"] },
  // npm run report
  report: {
    import: support,
    paths: ["features/*.feature", "features/*.feature.md", "features/drift"],
    format: [["cucumber-contracts/report", "reports/contracts.html"]],
    formatOptions: { contracts: { title: "The Blog API" } },
  },
};
