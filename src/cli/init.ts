import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { normalizeBaseUrl } from "../http/url";
import { ProjectFiles } from "../project/files";
import type { Manifest } from "../project/manifest";
import { readManifest } from "../project/manifest";
import { writeFiles } from "../project/write";
import { indent } from "../text/words";
import { CONFIGURATION_FILES } from "../tools/workspace/configuration";
import { defineCommand, FINE } from "./command";
import { isInstalled } from "./commands";

const DEFAULT_URL = "http://localhost:3000";
const FEATURE = "features/first.feature";
const EDITOR = ".vscode/settings.json";
const GLUE = "node_modules/cucumber-contracts/src/steps/*.ts";
const FORMAT =
  'format: ["cucumber-contracts/summary", ["cucumber-contracts/report", fresh("reports/contracts.html")]],';
const SUPPORT_FILES = '["features/**/*.{js,cjs,mjs,ts,mts}"]';
/** Cucumber warns at every run of a `requireModule` without a `require`. */
const FILES_FOR_TSX = ['require: ["features/**/*.cjs"],', 'import: ["features/**/*.{js,mjs,ts}"],'];

interface Language {
  ending: string;
  /** How Cucumber is to load the support files. */
  settings: string[];
  advice?: string;
}

function languageOf({ type, dependencies, devDependencies }: Manifest): Language {
  const has = (name: string): boolean => name in { ...dependencies, ...devDependencies };
  if (!existsSync("tsconfig.json") && !has("typescript")) return { ending: "js", settings: [] };
  if (has("tsx")) return { ending: "ts", settings: ['requireModule: ["tsx"],', ...FILES_FOR_TSX] };
  if (has("ts-node")) {
    const [loader, key] =
      type === "module" ? ['loader: ["ts-node/esm"],', "import"] : ['requireModule: ["ts-node/register"],', "require"];
    return { ending: "ts", settings: [loader, `${key}: ${SUPPORT_FILES},`] };
  }
  // The support file has no annotations yet, so require can load it as an ES module with nothing more installed.
  return {
    ending: type === "module" ? "ts" : "mts",
    settings: [`require: ${SUPPORT_FILES},`],
    advice:
      'Before you write types in a support file, install tsx and add requireModule: ["tsx"] to the configuration.',
  };
}

const FIRST_FEATURE = `Feature: My first contract

  Scenario: The API answers as it did before
    # Put one of your API's paths here.
    When I GET "/"
    Then the response status should be 200
    And the response should match:
      """
      """
`;

function supportFile(url: string, isModule: boolean): string {
  const imports = isModule
    ? 'import "cucumber-contracts/steps";\nimport { configure } from "cucumber-contracts/support";'
    : 'require("cucumber-contracts/steps");\nconst { configure } = require("cucumber-contracts/support");';
  return `${imports}

configure({
  baseUrl: ${JSON.stringify(url)},
  // A check that cannot be what was meant fails, such as one at a mistyped field.
  strict: true,
  // Failures and the contract book show real requests and responses. Passwords, tokens and keys are masked in them.
  // To mask more fields, name them: redact: ["iban"],
});
`;
}

const HELP = {
  summary: "Sets up this folder for contracts. It overwrites nothing.",
  options: { url: { type: "string", value: "URL", help: `The API's address. Default: ${DEFAULT_URL}` } },
} as const;

export const command = defineCommand(HELP, async (values) => {
  const url = normalizeBaseUrl(values.url ?? DEFAULT_URL);
  const manifest = readManifest(new ProjectFiles());
  const [isModule, language] = [manifest.type === "module", languageOf(manifest)];
  // A project that was set up in one language is not given a second copy in the other.
  const supportIn = (ending: string): string => `features/support/contracts.${ending}`;
  const support = ["js", "ts", "mts"].map(supportIn).find((file) => existsSync(file)) ?? supportIn(language.ending);
  const config = `{\n${indent([...language.settings, FORMAT].join("\n"))}\n}`;
  const editorSettings = {
    "cucumber.features": ["features/**/*.feature"],
    "cucumber.glue": ["features/**/*.{js,cjs,mjs,ts}", GLUE],
  };
  const hasGlue = existsSync(EDITOR) && readFileSync(EDITOR, "utf8").includes(GLUE);

  createMissing([
    ...(existsSync("package.json") ? [] : [{ path: "package.json", content: '{\n  "private": true\n}\n' }]),
    {
      path: CONFIGURATION_FILES.find((name) => existsSync(name)) ?? "cucumber.js",
      content: isModule
        ? `import { fresh } from "cucumber-contracts/fresh";\n\nexport default ${config};\n`
        : `const { fresh } = require("cucumber-contracts/fresh");\n\nmodule.exports = {\n  default: ${config.replaceAll("\n", "\n  ")},\n};\n`,
      adviceIfKept:
        language.settings.length > 0
          ? `to load ${support}, it needs ${language.settings.join(" ").slice(0, -1)}`
          : `if it lists support files, include ${support}`,
    },
    {
      path: support,
      content: supportFile(url, isModule || language.ending !== "js"),
      adviceIfKept: values.url && "the API's address in it is unchanged",
    },
    { path: FEATURE, content: FIRST_FEATURE },
    {
      path: EDITOR,
      content: `${JSON.stringify(editorSettings, null, 2)}\n`,
      adviceIfKept: hasGlue ? undefined : `to have steps completed, add "${GLUE}" to "cucumber.glue"`,
    },
  ]);

  if (language.advice) console.log(`\n${language.advice}`);
  console.log(`\nNext, start your API, put one of its paths in ${FEATURE}, and record its answer:\n`);
  const lacking = ["cucumber-contracts", "@cucumber/cucumber"].filter(
    (name) => !isInstalled(name, resolve("package.json")),
  );
  if (lacking.length > 0) console.log(`  npm install --save-dev ${lacking.join(" ")}`);
  console.log("  npx cucumber-contracts update");
  return FINE;
});

function createMissing(files: { path: string; content: string; adviceIfKept?: string }[]): void {
  const missing = files.filter(({ path }) => !existsSync(path));
  writeFiles(missing.map((file) => ({ ...file, isNew: true })));
  for (const file of files) {
    if (missing.includes(file)) console.log(`created  ${file.path}`);
    else console.log(`kept     ${file.path}${file.adviceIfKept ? ` (${file.adviceIfKept})` : ""}`);
  }
}
