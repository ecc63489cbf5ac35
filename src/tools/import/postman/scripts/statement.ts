import type { AnyNode, AssignmentExpression, CallExpression, IfStatement, Pattern } from "acorn";

import { tryTo } from "../../common/pending";
import { variableCall } from "./calls";
import { claimsOfChain, type Link } from "./chai";
import { claimsOf } from "./claims";
import { evaluate, keyOf } from "./expression";
import type { Run } from "./run";
import { data, global, memberOf, unknown, type Value, wordOf } from "./values";

/** A call or an assignment that may do more than work out a value. */
const EFFECT =
  /"type":"(?:Assignment|Update)Expression"|"operator":"delete"|"name":"(?:set\w*|unset|clear\w*|expect|test|to|sendRequest|push|pop|shift|splice|sort|reverse)"/;

/** `pm.environment.set` for that chain of names, through any alias at its start. */
function nameOf(run: Run, node: AnyNode): string | undefined {
  if (node.type === "Identifier") {
    const value = run.aliases.has(node.name) ? run.aliases.get(node.name) : global(node.name);
    return value?.kind === "global" ? value.name : undefined;
  }
  if (node.type !== "MemberExpression" || node.computed) return undefined;
  const holder = nameOf(run, node.object);
  return holder && `${holder}.${keyOf(run, node)}`;
}

function bind(run: Run, target: Pattern, value: Value): void {
  if (target.type === "Identifier") run.aliases.set(target.name, run.steady(target.name, value));
  else if (target.type !== "ObjectPattern") unknown("this assignment");
  else {
    for (const field of target.properties) {
      if (field.type !== "Property" || field.computed || field.key.type !== "Identifier") unknown("this assignment");
      bind(run, field.value, memberOf(value, field.key.name));
    }
  }
}

function assertChain(run: Run, node: AnyNode, links: Link[] = []): void {
  const values = (call: CallExpression): Value[] => call.arguments.map((each) => evaluate(run, each));
  const isExpect = node.type === "CallExpression" && nameOf(run, node.callee) === "pm.expect";
  if (isExpect || nameOf(run, node) === "pm.response") {
    const subject = isExpect ? evaluate(run, node.arguments[0] ?? unknown()) : global("pm.response");
    for (const claim of claimsOfChain(subject, links, () => run.parsedBody())) run.assert(claim);
    return;
  }
  const member = node.type === "CallExpression" ? node.callee : node;
  if (member.type !== "MemberExpression") unknown("this statement");
  const link = { word: String(keyOf(run, member)), args: node.type === "CallExpression" ? values(node) : undefined };
  assertChain(run, member.object, [link, ...links]);
}

/** What the block declares with one of `keywords` ends with it. */
function runBlock(
  run: Run,
  statements: AnyNode[],
  keywords: string[],
  runOne = (each: AnyNode): void => runStatement(run, each),
): void {
  const outer = run.aliases;
  const own = statements
    .filter((each) => each.type === "VariableDeclaration" && keywords.includes(each.kind))
    .flatMap(declaredIn);
  run.aliases = new Map(outer);
  try {
    for (const statement of statements) runOne(statement);
    for (const [name, value] of run.aliases) if (!own.includes(name)) outer.set(name, value);
  } finally {
    run.aliases = outer;
  }
}

/** A test's title matters only for the fields that it reads. */
function readTitle(run: Run, title: AnyNode | undefined): void {
  if (title) tryTo<unknown>(() => evaluate(run, title), String);
}

function runTest(run: Run, [title, callback]: AnyNode[]): void {
  readTitle(run, title);
  if (callback?.type !== "FunctionExpression" && callback?.type !== "ArrowFunctionExpression") unknown("this test");
  if (callback.params.length > 0) unknown("a test that ends later");
  runBlock(run, callback.body.type === "BlockStatement" ? callback.body.body : [callback.body], [
    "var",
    "let",
    "const",
  ]);
}

/** What is logged matters only if working it out changes something, or throws for a body that is not JSON. */
function runLog(run: Run, syntax: string): void {
  if (EFFECT.test(syntax)) unknown("what this logs");
  if (syntax.includes('"name":"json"},"computed"')) run.parsedBody();
}

function runCall(run: Run, node: CallExpression): void {
  const name = nameOf(run, node.callee) ?? "";
  const { scope, verb, isOld = false } = variableCall(name) ?? {};
  const argument = (index: number): Value => evaluate(run, node.arguments[index] ?? unknown(`this call of ${name}`));
  if (name === "pm.test") runTest(run, node.arguments);
  else if (scope && verb === "set") run.set(scope, wordOf(argument(0)), argument(1), isOld);
  else if (scope && verb === "unset") run.context.variables.in(scope).delete(wordOf(argument(0)));
  else if (scope && verb === "clear") run.context.variables.in(scope).clear();
  else if (name === "pm.response.json" || name === "JSON.parse") evaluate(run, node);
  else if (node.callee.type === "MemberExpression" && keyOf(run, node.callee) === "forEach") unknown("a loop");
  else if (name.startsWith("console.")) runLog(run, syntaxOf(node.arguments));
  else if (name && !name.startsWith("pm.response.to.") && name !== "pm.expect") unknown(name);
  else assertChain(run, node);
}

const syntaxOf = (nodes: unknown): string =>
  JSON.stringify(nodes, (_, value) => (typeof value === "bigint" ? 0 : value));

/** The names that a declaration binds. */
export function declaredIn(node: AnyNode): string[] {
  const targets =
    node.type === "VariableDeclaration" ? node.declarations.map(({ id }) => id) : "id" in node ? [node.id] : [];
  return syntaxOf(targets).match(/(?<="name":")[^"]+/g) ?? [];
}

function assign(run: Run, { left, operator, right }: AssignmentExpression): void {
  const value = operator === "=" ? evaluate(run, right) : unknown("this assignment");
  if (left.type === "MemberExpression" && nameOf(run, left.object) === "tests") {
    readTitle(run, left.property);
    const title = left.property.type === "Literal" && `tests ${left.property.value}`;
    for (const claim of claimsOf(value)) run.assert(claim);
    if (title) run.aliases.set(title, value);
  } else bind(run, left, value);
}

function runCondition(run: Run, { test, consequent, alternate }: IfStatement): void {
  const statements = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  const condition = evaluate(run, test);
  if (!alternate && isGuard(run, condition, statements)) {
    // Where the request is meant to be refused, there is nothing to save.
    if (!run.statuses.some((codes) => codes.every((code) => code >= 400))) runStatement(run, consequent);
    return;
  }
  // Where the condition is a check itself, the other branch is reached only once the scenario has failed.
  if (!claimsOf(condition).every((claim) => run.hasAsserted(claim))) unknown("a condition");
  runBlock(run, statements, ["let", "const"], run.attempt);
}

/** `if (json.id) set("id", json.id)` only keeps a missing value from being saved. A step that saves it fails in that case. */
function isGuard(run: Run, condition: Value, statements: AnyNode[]): boolean {
  const subjects =
    condition.kind === "body"
      ? [condition]
      : tryTo(
          () => claimsOf(condition),
          () => [],
        ).map(({ subject, test, isNegated }) => (test.is === "defined" && !isNegated ? subject : undefined));
  const saved = statements.map((statement) => {
    const call = statement.type === "ExpressionStatement" ? statement.expression : statement;
    const isSet = call.type === "CallExpression" && variableCall(nameOf(run, call.callee) ?? "")?.verb === "set";
    return isSet && call.arguments[1] ? evaluate(run, call.arguments[1]) : undefined;
  });
  const leadsTo = (guard: Value | undefined, value: Value | undefined): boolean =>
    guard?.kind === "body" && value?.kind === "body" && guard.path.every((key, index) => key === value.path[index]);
  return (
    subjects.length > 0 &&
    saved.every((value) => value?.kind === "body") &&
    subjects.every((guard) => saved.some((value) => leadsTo(guard, value)))
  );
}

export function runStatement(run: Run, node: AnyNode): void {
  switch (node.type) {
    case "EmptyStatement":
      break;
    case "ExpressionStatement":
      if (!node.directive) runStatement(run, node.expression);
      break;
    case "VariableDeclaration":
      for (const { id, init } of node.declarations) bind(run, id, init ? evaluate(run, init) : data(undefined));
      break;
    case "AssignmentExpression":
      assign(run, node);
      break;
    case "IfStatement":
      runCondition(run, node);
      break;
    case "BlockStatement":
      runBlock(run, node.body, ["let", "const"]);
      break;
    case "CallExpression":
      runCall(run, node);
      break;
    case "MemberExpression":
      assertChain(run, node);
      break;
    default:
      unknown(/^(?:For|While|Do)/.test(node.type) ? "a loop" : "this statement");
  }
}
