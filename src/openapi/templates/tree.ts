import { bindTemplate } from "../../template/bind/binder";
import type { Definitions } from "../../template/bind/library";
import type { Node } from "../../template/bind/tree";
import type { MergedSchema } from "../schema/merged";
import { TemplateWriter } from "./writer";

/** A schema as a bound template, whose objects are open unless the schema closes them. */
export function treeOf(schema: MergedSchema): Node {
  const writer = new TemplateWriter(true);
  const text = writer.templateOf(schema);
  const shapes = new Map(writer.shapeTexts());
  const definitions: Definitions = {
    shape: (shape) => ({ text: shapes.get(shape) ?? "", shape }),
    wildcard: () => undefined,
    names: () => shapes.keys(),
    file: () => ({ text: "" }),
  };
  return bindTemplate({ text }, { definitions });
}
