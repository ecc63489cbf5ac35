import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { normalizeBaseUrl } from "../http/url";
import { indent, messageOf } from "../text/words";
import { FINE } from "./command";
import { CONFIGURATION_FILES } from "./configuration";

const FEATURE = "features/first.feature";
const EDITOR = ".vscode/settings.json";
const GLUE = "node_modules/cucumber-contracts/src/steps/*.ts";
const FORMAT =
  'format: ["cucumber-contracts/summary", ["cucumber-contracts/report", fresh("reports/contracts.html")]],';
const SUPPORT_FILES = '["features/**/*.{js,cjs,mjs,ts}"]';
/** Cucumber warns at every run of a `requireModule` without a `require`. */
const FILES_FOR_TSX = ['require: ["features/**/*.cjs"],', 'import: ["features/**/*.{js,mjs,ts}"],'];

interface Manifest {
  type?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The package that runs TypeScript, and the settings by which Cucumber uses it. Undefined for a JavaScript project. */
function typeScriptRunner({
  type,
  dependencies,
  devDependencies,
}: Manifest): { name: string; settings: string[] } | undefined {
  const has = (name: string): boolean => name in { ...dependencies, ...devDependencies };
  if (!existsSync("tsconfig.json") && !has("typescript")) return undefined;
  if (has("tsx") || !has("ts-node")) return { name: "tsx", settings: ['requireModule: ["tsx"],', ...FILES_FOR_TSX] };
  const settings =
    type === "module"
      ? ['loader: ["ts-node/esm"],', `import: ${SUPPORT_FILES},`]
      : ['requireModule: ["ts-node/register"],', `require: ${SUPPORT_FILES},`];
  return { name: "ts-node", settings };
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

export async function init(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { url: { type: "string" } } });
  const url = normalizeBaseUrl(values.url ?? "http://localhost:3000");
  const manifest = existsSync("package.json") ? readManifest() : {};
  const [isModule, runner] = [manifest.type === "module", typeScriptRunner(manifest)];
  // A project that was set up in one language is not given a second copy in the other.
  const spellings = (runner ? ["js", "ts"] : ["ts", "js"]).map((ending) => `features/support/contracts.${ending}`);
  const support = spellings.find((file) => existsSync(file)) ?? (spellings[1] as string);
  const config = `{\n${indent([...(runner?.settings ?? []), FORMAT].join("\n"))}\n}`;
  const packages = ["cucumber-contracts", "@cucumber/cucumber", ...(runner ? [runner.name] : [])];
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
    runner
      ? `to load ${support}, it needs ${runner.settings.join(" ").slice(0, -1)}`
      : `if it lists support files, include ${support}`,
  );
  create(
    support,
    supportFile(url, isModule || runner !== undefined),
    values.url && "the API's address in it is unchanged",
  );
  create(FEATURE, FIRST_FEATURE);
  const hasGlue = existsSync(EDITOR) && readFileSync(EDITOR, "utf8").includes(GLUE);
  const advice = hasGlue ? undefined : `to have steps completed, add "${GLUE}" to "cucumber.glue"`;
  create(EDITOR, `${JSON.stringify(editorSettings, null, 2)}\n`, advice);

  console.log(`\nNext, start your API, put one of its paths in ${FEATURE}, and record its answer:\n`);
  const lacking = packages.filter((name) => !isInstalled(name));
  if (lacking.length > 0) console.log(`  npm install --save-dev ${lacking.join(" ")}`);
  console.log("  npx cucumber-contracts update");
  return FINE;
}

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

function isInstalled(name: string): boolean {
  try {
    return Boolean(createRequire(resolve("package.json")).resolve(name));
  } catch {
    return false;
  }
}
