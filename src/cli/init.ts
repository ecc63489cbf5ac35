import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { normalizeBaseUrl } from "../http/url";
import { indent, messageOf } from "../text/words";
import { defineCommand, FINE } from "./command";
import { isInstalled } from "./commands";
import { CONFIGURATION_FILES } from "./configuration";

const DEFAULT_URL = "http://localhost:3000";
const FEATURE = "features/first.feature";
const EDITOR = ".vscode/settings.json";
const GLUE = "node_modules/cucumber-contracts/src/steps/*.ts";
const FORMAT =
  'format: ["cucumber-contracts/summary", ["cucumber-contracts/report", fresh("reports/contracts.html")]],';
const SUPPORT_FILES = '["features/**/*.{js,cjs,mjs,ts,mts}"]';
/** Cucumber warns at every run of a `requireModule` without a `require`. */
const FILES_FOR_TSX = ['require: ["features/**/*.cjs"],', 'import: ["features/**/*.{js,mjs,ts}"],'];

interface Manifest {
  type?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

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
  const manifest = existsSync("package.json") ? readManifest() : {};
  const [isModule, language] = [manifest.type === "module", languageOf(manifest)];
  // A project that was set up in one language is not given a second copy in the other.
  const supportIn = (ending: string): string => `features/support/contracts.${ending}`;
  const support = ["js", "ts", "mts"].map(supportIn).find((file) => existsSync(file)) ?? supportIn(language.ending);
  const config = `{\n${indent([...language.settings, FORMAT].join("\n"))}\n}`;
  const editorSettings = {
    "cucumber.features": ["features/**/*.feature"],
    "cucumber.glue": ["features/**/*.{js,cjs,mjs,ts}", GLUE],
  };

  if (!existsSync("package.json")) create("package.json", '{\n  "private": true\n}\n');
  create(
    CONFIGURATION_FILES.find((name) => existsSync(name)) ?? "cucumber.js",
    isModule
      ? `import { fresh } from "cucumber-contracts/fresh";\n\nexport default ${config};\n`
      : `const { fresh } = require("cucumber-contracts/fresh");\n\nmodule.exports = {\n  default: ${config.replaceAll("\n", "\n  ")},\n};\n`,
    language.settings.length > 0
      ? `to load ${support}, it needs ${language.settings.join(" ").slice(0, -1)}`
      : `if it lists support files, include ${support}`,
  );
  create(
    support,
    supportFile(url, isModule || language.ending !== "js"),
    values.url && "the API's address in it is unchanged",
  );
  create(FEATURE, FIRST_FEATURE);
  const hasGlue = existsSync(EDITOR) && readFileSync(EDITOR, "utf8").includes(GLUE);
  const advice = hasGlue ? undefined : `to have steps completed, add "${GLUE}" to "cucumber.glue"`;
  create(EDITOR, `${JSON.stringify(editorSettings, null, 2)}\n`, advice);

  if (language.advice) console.log(`\n${language.advice}`);
  console.log(`\nNext, start your API, put one of its paths in ${FEATURE}, and record its answer:\n`);
  const lacking = ["cucumber-contracts", "@cucumber/cucumber"].filter(
    (name) => !isInstalled(name, resolve("package.json")),
  );
  if (lacking.length > 0) console.log(`  npm install --save-dev ${lacking.join(" ")}`);
  console.log("  npx cucumber-contracts update");
  return FINE;
});

function create(file: string, text: string, adviceIfKept?: string): void {
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(file, text, { flag: "wx" });
    console.log(`created  ${file}`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    console.log(`kept     ${file}${adviceIfKept ? ` (${adviceIfKept})` : ""}`);
  }
}

function readManifest(): Manifest {
  try {
    return JSON.parse(readFileSync("package.json", "utf8").replace(/^\ufeff/, ""));
  } catch (error) {
    throw new Error(`package.json cannot be read: ${messageOf(error)}`);
  }
}
