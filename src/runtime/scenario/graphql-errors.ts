import type { Check } from "../../contract/action";
import { fileTemplate, promiseOf } from "../../contract/promise";
import { stringify } from "../../json/print";
import { collapseWhitespace, docStringPieces } from "../../template/bind/text-pieces";
import type { Node } from "../../template/bind/tree";
import { delegatesOf } from "../../template/bind/tree";
import { findTextMismatch } from "../../template/match/kinds/text";
import { runTemplate } from "../../template/match/run";
import { withoutPaths } from "../../template/match/same";
import type { Checking } from "../checks/checking";
import { queryOf } from "../checks/subject";

/** Whether a check that has held says anything of the `errors` in a GraphQL response. */
export function readsErrors(checking: Checking, action: Check): boolean {
  const { exchange, scope } = checking;
  if (action.kind === "expectSame" || action.kind === "expectBytes") return true;
  const withoutErrors = (): string => stringify(withoutPaths(exchange.data(), [["errors"]]));
  if (action.kind === "expectText")
    return !!findTextMismatch(docStringPieces(action.text, scope.variables), collapseWhitespace(withoutErrors()));
  if (action.kind === "expectTextTemplate")
    return runTemplate(scope.template(action.template), withoutErrors()).findings.length > 0;
  if (action.kind === "expectTextPart")
    return action.present && stringify({ errors: exchange.unreadErrors() ?? null }).includes(scope.text(action.text));
  const promise =
    action.kind === "expectBodyFile"
      ? { template: fileTemplate({ ...action.file, text: scope.text(action.file) }, scope.definitions), at: undefined }
      : promiseOf(action, scope.definitions, scope.project.settings.envelope);
  const at = promise?.at ?? ("at" in action ? action.at : undefined);
  const query = at && queryOf(checking, at);
  if (query && query.text !== "$")
    return (
      /^\$(?:\.|\[['"])errors\b/.test(query.text) || query.locate(exchange.data()).some(([first]) => first === "errors")
    );
  const namesErrors = (node: Node): boolean =>
    node.kind === "object" ? node.fields.some(({ key }) => key === "errors") : delegatesOf(node).some(namesErrors);
  return promise !== undefined && namesErrors(scope.template(promise.template));
}
