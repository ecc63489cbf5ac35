import type { DataNode } from "../../../openapi/reading/data-node";

const KEYS = new Set([
  ..."name desc verbose cert_validate ssl redirects method url status request_headers query_parameters data".split(" "),
  ..."xfail skip poll use_prior_test disable_response_handler".split(" "),
  ..."response_strings response_headers response_forbidden_headers response_json_paths".split(" "),
]);

const isMethod = (key: string): boolean => key === key.toUpperCase() && key !== key.toLowerCase();

/** One test of a file, with the file's defaults merged in. */
export class Test {
  readonly name: string;
  readonly method: string;
  readonly url: string;

  constructor(
    readonly part: DataNode,
    private readonly defaults: DataNode,
    readonly index: number,
  ) {
    const [shortcut, second] = part.entries().filter(([key]) => isMethod(key));
    second?.[1].fail("this test has a second method and URL");
    this.name = this.get("name").text || part.fail("this test has no name");
    this.method = (shortcut?.[0] ?? this.get("method").text ?? "GET").toUpperCase();
    this.url = (shortcut?.[1] ?? this.get("url")).text || part.fail("this test has no URL");
  }

  get(key: string): DataNode {
    return (this.part.has(key) ? this.part : this.defaults).get(key);
  }

  /** By Python's idea of truth. */
  is(key: string): boolean {
    return Boolean(this.get(key).value);
  }

  /** The test's own names replace those of the defaults. Those of headers are read in any case. */
  entries(key: string): [string, DataNode][] {
    const all = this.layers(key).flatMap((layer) => layer.entries());
    return [
      ...new Map(all.map((entry) => [key.endsWith("headers") ? entry[0].toLowerCase() : entry[0], entry])).values(),
    ];
  }

  items(key: string): DataNode[] {
    return this.layers(key).flatMap((layer) => layer.items());
  }

  header(key: "request_headers" | "response_headers", name: string): DataNode | undefined {
    return this.entries(key).find(([each]) => each.toLowerCase() === name)?.[1];
  }

  /** What only a Python handler, or another release of gabbi, gives a meaning. */
  get strangers(): DataNode[] {
    const keys = [this.defaults, this.part].flatMap((layer) => layer.entries());
    return keys.filter(([key]) => !KEYS.has(key) && !isMethod(key)).map(([, part]) => part);
  }

  private layers(key: string): DataNode[] {
    const own = this.part.get(key);
    return own.value === null ? [] : [this.defaults.get(key), own];
  }
}

export function testsIn(file: DataNode): Test[] {
  const defaults = file.get("defaults");
  for (const [key, part] of defaults.entries()) if (isMethod(key)) part.fail("defaults cannot hold a METHOD: URL pair");
  return file
    .get("tests")
    .items()
    .map((part, index) => new Test(part, defaults, index));
}
