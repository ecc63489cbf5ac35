import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver-protocol/node.js";
import { ROOT } from "./project.mjs";

/** Starts the language server in a project, and speaks to it as an editor does. In a text, ‸ marks the cursor. */
export async function startEditor(project) {
  const child = spawn(process.execPath, [`${ROOT}dist/cli/main.js`, "lsp", "--stdio"], {
    cwd: project.root,
    stdio: ["pipe", "pipe", "ignore"],
  });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const [versions, waiting] = [new Map(), new Map()];
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, version, diagnostics }) => {
    if (version === versions.get(uri)) waiting.get(uri)?.(diagnostics);
  });
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(project.root).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});

  const uriOf = (file) => pathToFileURL(project.path(file)).href;
  const nextDiagnostics = (file) => new Promise((resolve) => waiting.set(uriOf(file), resolve));

  /** Gives the diagnostics of the new text. */
  function edit(file, text) {
    const uri = uriOf(file);
    const version = versions.set(uri, (versions.get(uri) ?? 0) + 1).get(uri);
    if (version === 1)
      connection.sendNotification("textDocument/didOpen", { textDocument: { uri, version, text, languageId: "" } });
    else
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    return nextDiagnostics(file);
  }

  async function ask(method, file, marked, more = {}) {
    await edit(file, marked.replace("‸", ""));
    const lines = marked.split("‸")[0].split("\n");
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    return connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(file) }, position, ...more });
  }

  async function stop() {
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
    const code = await new Promise((resolve) => child.on("close", resolve));
    connection.dispose();
    return code;
  }
  return { edit, ask, nextDiagnostics, stop };
}
