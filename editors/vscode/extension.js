// Starts the language server of the cucumber-contracts that each workspace folder has installed.
const { createRequire } = require("node:module");
const { dirname, join } = require("node:path");
const { commands, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const SUPPORT_CODE = /[\\/](?:features[\\/].*|cucumber)\.[cm]?[jt]s$/;
let clients = [];

function commandIn(folder) {
  try {
    const manifest = createRequire(join(folder, "package.json")).resolve("cucumber-contracts/package.json");
    return join(dirname(manifest), "dist/cli/main.js");
  } catch {
    return undefined;
  }
}

function clientFor(workspaceFolder) {
  const cwd = workspaceFolder.uri.fsPath;
  const script = commandIn(cwd);
  if (!script) return [];
  const pattern = `${cwd.replaceAll("\\", "/")}/**/*.{feature,feature.md,json,json5}`;
  return new LanguageClient(
    "cucumber-contracts",
    "Cucumber Contracts",
    { command: "node", args: [script, "lsp", "--stdio"], options: { cwd } },
    { workspaceFolder, documentSelector: [{ scheme: "file", pattern }] },
  );
}

function deactivate() {
  return Promise.allSettled(clients.splice(0).map((client) => client.dispose()));
}

async function restart() {
  await deactivate();
  if (workspace.isTrusted) clients = (workspace.workspaceFolders ?? []).flatMap(clientFor);
  await Promise.allSettled(clients.map((client) => client.start()));
}

function activate({ subscriptions }) {
  let latest = restart();
  const restartInTurn = () => {
    latest = latest.then(restart);
  };
  subscriptions.push(
    commands.registerCommand("cucumber-contracts.restart", restartInTurn),
    workspace.onDidGrantWorkspaceTrust(restartInTurn),
    workspace.onDidChangeWorkspaceFolders(restartInTurn),
    // A process can load support code only once.
    workspace.onDidSaveTextDocument(({ fileName }) => SUPPORT_CODE.test(fileName) && restartInTurn()),
  );
}

module.exports = { activate, deactivate };
