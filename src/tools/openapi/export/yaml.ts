import { type ScalarTag, stringify } from "yaml";
import { ExactNumber } from "../../../json/number";
import type { Json } from "../../../json/value";

const EXACT: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  identify: (value) => value instanceof ExactNumber,
  resolve: (text) => text,
  stringify: ({ value }) => String(value),
};

/** A string is quoted if any version of YAML would take it for something else. */
export function toYaml(value: Json): string {
  return stringify(value, {
    customTags: (tags) => [EXACT, ...tags],
    compat: "yaml-1.1",
    aliasDuplicateObjects: false,
    lineWidth: 0,
  });
}
