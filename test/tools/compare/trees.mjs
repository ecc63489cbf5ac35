import { bindTemplate } from "../../../dist/template/bind/binder.js";

/** A template as it is read without being run. */
export function treeOf(text, shapes = {}) {
  const definitions = {
    shape: (name) => (name in shapes ? { text: shapes[name], shape: name } : undefined),
    wildcard: (name) => (/^(?:Sku|Isbn)$/.test(name) ? { test: () => true } : undefined),
    names: () => [],
  };
  return bindTemplate({ text }, { definitions });
}
