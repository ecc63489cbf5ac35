import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  CodeActionKind,
  CompletionItemKind,
  createConnection,
  DiagnosticSeverity,
  InsertTextFormat,
  type TextEdit as LspEdit,
  type Location as LspLocation,
  type Position as LspPosition,
  type Range,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../contract/diagnostic";
import { spanAt } from "../../contract/diagnostic";
import { isFeatureFile } from "../../project/files";
import { isSupportCode, watchProject } from "../../project/watch";
import type { Position } from "../../text/position";
import { messageOf } from "../../text/words";
import { formattedFeature, formattedShape } from "../format";
import { completionsAt } from "./completion";
import { diagnosticsIn } from "./diagnostics";
import { EditorProject } from "./editor-project";
import { hoverAt } from "./hover";
import { occurrenceAt, referencesTo } from "./symbols";

const KINDS = {
  step: CompletionItemKind.Function,
  variable: CompletionItemKind.Variable,
  shape: CompletionItemKind.Struct,
  field: CompletionItemKind.Field,
  form: CompletionItemKind.Keyword,
};

// The protocol counts lines and columns from 0, and we count from 1.
const toLsp = ({ line, column }: Position): LspPosition => ({
  line: Math.max(0, line - 1),
  character: Math.max(0, column - 1),
});
const fromLsp = ({ line, character }: LspPosition): Position => ({ line: line + 1, column: character + 1 });

/** A span without an end marks the rest of its line. */
function rangeOf({ start, end }: Span, document?: TextDocument): Range {
  const from = toLsp(start);
  const rest = end ? "" : (document?.getText({ start: from, end: { line: from.line + 1, character: 0 } }) ?? "");
  return {
    start: from,
    end: end ? toLsp(end) : { line: from.line, character: from.character + rest.trimEnd().length },
  };
}

/** Speaks the Language Server Protocol for the project in the working directory, until the editor ends it. */
export async function serveLanguage(input: Readable, output: Writable, args: string[]): Promise<never> {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  // Support code may throw at any later time, from a timer or a connection of its own.
  process.on("uncaughtException", (error) => connection.console.error(messageOf(error)));
  const editor = await EditorProject.open(args);
  const root = process.cwd();
  const uris = new Map<string, string>();
  const fileOf = (uri: string): string | undefined => {
    const path = uri.startsWith("file:") ? fileURLToPath(uri) : undefined;
    // The working directory has its links resolved, and an editor's paths may not.
    const file =
      path && relative(root, existsSync(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : path);
    if (file) uris.set(file, uri);
    return file;
  };
  const locationOf = (span: Span): LspLocation => ({
    uri: uris.get(span.file) ?? pathToFileURL(join(root, span.file)).href,
    range: rangeOf(span),
  });

  /** Half-typed text gives no answer, and never an error. */
  const answer = <Result>(uri: string, work: (file: string, document: TextDocument) => Result): Result | null => {
    try {
      const [file, document] = [fileOf(uri), documents.get(uri)];
      return (file && document && (isFeatureFile(file) || editor.isShape(file)) && work(file, document)) || null;
    } catch (error) {
      connection.console.warn(messageOf(error));
      return null;
    }
  };

  const stale = new Set<string>();
  const publishNext = (): void => {
    const [uri] = stale;
    if (uri === undefined) return;
    stale.delete(uri);
    const [file, document] = [fileOf(uri), documents.get(uri)];
    const diagnostics = (file && document ? diagnosticsIn(file, editor) : []).map(
      ({ code, span, message, fix = [] }) => {
        const edits = fix.map(({ span, text }): LspEdit => ({ range: rangeOf(span), newText: text }));
        const fits = fix.every(({ span, replaces }) => document?.getText(rangeOf(span)) === replaces);
        // The editor marks the place itself, so the line with its caret is left out.
        const text = message.replace(/\n\n *\d+ \| .*\n *\| *\^+/, "");
        return {
          code,
          message: text,
          range: rangeOf(span, document),
          severity: DiagnosticSeverity.Error,
          source: "cucumber-contracts",
          data: fits ? edits : [],
        };
      },
    );
    connection.sendDiagnostics({ uri, version: document?.version, diagnostics });
    setImmediate(publishNext);
  };
  /** One file at a time, so that the next edit need not wait for the others. */
  const publish = (...all: string[]): void => {
    const rest = [...stale];
    stale.clear();
    for (const uri of [...all, ...rest]) stale.add(uri);
    setImmediate(publishNext);
  };
  const update = (uri: string, text: string | undefined): void => {
    const file = fileOf(uri);
    publish(uri, ...(file && editor.setText(file, text) ? documents.keys() : []));
  };
  documents.onDidChangeContent(({ document }) => update(document.uri, document.getText()));
  documents.onDidClose(({ document }) => update(document.uri, undefined));
  watchProject(editor.project.files, (changed) => {
    if (changed.some(isSupportCode))
      connection.console.info("Support code has changed. Restart the language server to load it.");
    editor.forget();
    publish(...documents.keys());
  });

  connection.onInitialize(() => ({
    serverInfo: { name: "cucumber-contracts" },
    capabilities: {
      textDocumentSync: TextDocumentSyncKind.Incremental,
      completionProvider: { triggerCharacters: ["{", "(", "."] },
      codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      hoverProvider: true,
      definitionProvider: true,
      referencesProvider: true,
      documentFormattingProvider: true,
    },
  }));
  connection.onCodeAction(({ textDocument: { uri }, context }) =>
    context.diagnostics.flatMap((diagnostic) => {
      const edits: LspEdit[] =
        diagnostic.source === "cucumber-contracts" && Array.isArray(diagnostic.data) ? diagnostic.data : [];
      const title = `Change to ${edits[0]?.newText}`;
      return edits.length > 0
        ? {
            title,
            kind: CodeActionKind.QuickFix,
            isPreferred: true,
            diagnostics: [diagnostic],
            edit: { changes: { [uri]: edits } },
          }
        : [];
    }),
  );
  connection.onCompletion(({ textDocument: { uri }, position }) =>
    answer(uri, (file) => {
      const { from, items } = completionsAt(file, fromLsp(position), editor);
      const range = { start: { line: position.line, character: from - 1 }, end: position };
      return {
        // A step's completions keep the arguments that are typed, so they change as those do.
        isIncomplete: items[0]?.kind === "step",
        items: items.map(({ label, kind, snippet, detail }) => ({
          label,
          detail,
          kind: KINDS[kind],
          textEdit: { range, newText: snippet ?? label },
          insertTextFormat: snippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
        })),
      };
    }),
  );
  connection.onHover(({ textDocument: { uri }, position }) =>
    answer(uri, (file) => {
      const value = hoverAt(file, fromLsp(position), editor);
      return value ? { contents: { kind: "markdown" as const, value } } : null;
    }),
  );
  connection.onDefinition(({ textDocument: { uri }, position }) =>
    answer(uri, (file) => {
      const found = occurrenceAt(file, fromLsp(position), editor);
      return found && locationOf(spanAt(found.definition));
    }),
  );
  connection.onReferences(({ textDocument: { uri }, position, context }) =>
    answer(uri, (file) => {
      const found = occurrenceAt(file, fromLsp(position), editor);
      return found && referencesTo(found, context.includeDeclaration, editor).map(locationOf);
    }),
  );
  connection.onDocumentFormatting(({ textDocument: { uri } }) =>
    answer(uri, (file, document) => {
      const { before, after } = isFeatureFile(file)
        ? formattedFeature(editor.featureOf(file).feature, editor.context)
        : formattedShape(file, editor.project);
      return before === after
        ? []
        : [{ range: { start: document.positionAt(0), end: document.positionAt(before.length) }, newText: after }];
    }),
  );

  documents.listen(connection);
  connection.listen();
  // The library ends the process at the editor's `exit`, or when the input closes.
  return new Promise(() => {});
}
