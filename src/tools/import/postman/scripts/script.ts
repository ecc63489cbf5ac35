import type { AnyNode } from "acorn";
import type { DataNode } from "../../../../openapi/reading/data-node";
import { escapeRegExp, messageOf } from "../../../../text/words";
import { tryTo, untranslatable } from "../../common/pending";
import { listOf } from "../collection";
import { pendingStep } from "../context";
import { variableCall } from "./calls";
import type { Run } from "./run";
import { declaredIn, runStatement } from "./statement";

const SETTING = /([\w.]+)\(\s*(["'`])(.+?)\2\s*,/g;
const CHANGE = /[\w.[\]"']*\s*(?:[-+*/]?=(?![=>])|\+\+|--|\.(?:push|pop|shift|unshift|splice|sort|reverse)\()/.source;

const linesOf = (script: DataNode): DataNode[] => listOf(script.has("exec") ? script.get("exec") : script);

export function sourceOfScript(script: DataNode): string {
  return linesOf(script)
    .map(({ text = "" }) => text)
    .join("\n");
}

function lineAt(script: DataNode, offset: number): DataNode {
  let end = 0;
  const isReached = ({ text = "" }: DataNode): boolean => {
    end += text.length + 1;
    return offset < end;
  };
  return linesOf(script).find(isReached) ?? script;
}

function parse(source: string): AnyNode[] {
  const acorn = require("acorn") as typeof import("acorn");
  try {
    return acorn.parse(source, {
      ecmaVersion: "latest",
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
    }).body;
  } catch (error) {
    return untranslatable(`this script does not parse: ${messageOf(error)}`);
  }
}

/** Whatever a piece of script that is not translated may have set is unknown from then on. */
function forget(run: Run, text: string, declared: string[]): void {
  const { variables, item } = run.context;
  for (const [, call = "", , key = ""] of text.matchAll(SETTING)) {
    const { scope, verb } = variableCall(call) ?? {};
    if (scope && verb === "set") variables.write(scope, { key, writer: item.index });
  }
  const isChanged = (name: string): boolean => {
    const word = escapeRegExp(name);
    return new RegExp(`(?<![\\w.]|(?:var|let|const) )${word}\\b${CHANGE}|delete ${word}\\b`).test(text);
  };
  for (const name of [...declared, ...[...run.aliases.keys()].filter(isChanged)]) run.aliases.set(name, undefined);
}

/** Each statement at the top of a script, such as a `pm.test`, is translated whole or not at all. */
export function runScript(run: Run, script: DataNode): void {
  const source = sourceOfScript(script);
  const giveUp = (start: number, end: number, why: string, declared: string[] = []): void => {
    const text = source.slice(start, end);
    forget(run, text, declared);
    run.unwritten.push(pendingStep(run.context, lineAt(script, start), text, why));
  };
  run.aliases = new Map();
  if (script.get("src").value) giveUp(0, 0, "this script is kept at another address");
  if (source.trim() === "") return;
  const statements = tryTo(
    () => parse(source),
    (why) => void giveUp(0, source.length, why),
  );
  /** False if the rest of the script depends on a statement that is not translated. */
  const attempt = (statement: AnyNode, isInner: boolean): boolean => {
    const { type, start, end } = statement;
    const [undo, unwritten] = [run.checkpoint(), run.unwritten.length];
    const why = tryTo<string | undefined>(
      () => void runStatement(run, statement),
      (reason) => reason,
    );
    if (why === undefined) return true;
    const mayLeave = /^(?:If|Return|Try|Switch)/.test(type) && /\breturn\b/.test(source.slice(start, end));
    if (mayLeave && isInner) untranslatable(why);
    undo();
    run.unwritten.length = unwritten;
    giveUp(start, mayLeave ? source.length : end, why, declaredIn(statement));
    return !mayLeave;
  };
  run.attempt = (statement) => attempt(statement, true);
  for (const statement of statements ?? []) if (!attempt(statement, false)) return;
}
