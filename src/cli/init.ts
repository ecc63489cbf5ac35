import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { normalizeBaseUrl } from "../http/url";
import { messageOf } from "../text/words";
import { FINE } from "./command";
import { CONFIGURATION_FILES } from "./configuration";

const PACKAGES = ["cucumber-contracts", "@cucumber/cucumber"];
const SUPPORT = "features/support/contracts.js";
const FEATURE = "features/first.feature";
const EDITOR = ".vscode/settings.json";
const GLUE = "node_modules/cucumber-contracts/src/steps/*.ts";

const CONFIG = `{
  format: [["cucumber-contracts/report", "reports/contracts.html"]],
}`;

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
  // Failures and the contract book show real requests and responses. These fields are masked in them.
  redact: ["password", "token", "accessToken", "access_token", "refreshToken", "refresh_token"],
});
`;
}

export async function init(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { url: { type: "string" } } });
  const url = normalizeBaseUrl(values.url ?? "http://localhost:3000");
  const isModule = existsSync("package.json") && packageType() === "module";
  const editorSettings = {
    "cucumber.features": ["features/**/*.feature"],
    "cucumber.glue": ["features/**/*.{js,cjs,mjs,ts}", GLUE],
  };

  if (!existsSync("package.json")) create("package.json", '{\n  "private": true\n}\n');
  create(
    CONFIGURATION_FILES.find((name) => existsSync(name)) ?? "cucumber.js",
    isModule
      ? `export default ${CONFIG};\n`
      : `module.exports = {\n  default: ${CONFIG.replaceAll("\n", "\n  ")},\n};\n`,
    `if it lists support files, include ${SUPPORT}`,
  );
  create(SUPPORT, supportFile(url, isModule), values.url && "the API's address in it is unchanged");
  create(FEATURE, FIRST_FEATURE);
  const hasGlue = existsSync(EDITOR) && readFileSync(EDITOR, "utf8").includes(GLUE);
  const advice = hasGlue ? undefined : `to have steps completed, add "${GLUE}" to "cucumber.glue"`;
  create(EDITOR, `${JSON.stringify(editorSettings, null, 2)}\n`, advice);

  console.log(`\nNext, start your API, put one of its paths in ${FEATURE}, and record its answer:\n`);
  if (!PACKAGES.every(isInstalled)) console.log(`  npm install --save-dev ${PACKAGES.join(" ")}`);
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

function packageType(): unknown {
  try {
    return JSON.parse(readFileSync("package.json", "utf8").replace(/^\ufeff/, "")).type;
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
