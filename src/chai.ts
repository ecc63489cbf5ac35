/// <reference types="chai" preserve="true" />
import { formatDifferences } from "./template/diff";
import { placeCount } from "./template/diff/format";
import { type MatchOptions, match, type Template } from "./template/match/match";

declare global {
  namespace Chai {
    interface Assertion {
      /** Checks the whole value against a template, and lists every difference. */
      matchTemplate(template: Template | string, options?: MatchOptions): Assertion;
    }
  }
}

/** A chai plugin that adds `expect(value).to.matchTemplate(source)`. */
function plugin(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  chai.Assertion.addMethod("matchTemplate", function (template: Template | string, options?: MatchOptions) {
    const actual: unknown = utils.flag(this, "object");
    const { ok, differences } = match(template, actual, options);
    if (ok !== Boolean(utils.flag(this, "negate"))) return;
    const message = ok
      ? "expected the value not to match the template, but it does"
      : `the value differs from the template in ${placeCount(differences)}:\n\n${formatDifferences(differences, { actual })}`;
    const label = utils.flag(this, "message");
    // Thrown directly, because chai's own assert would read #{this} in the data as a placeholder.
    throw new chai.AssertionError(
      label ? `${label}: ${message}` : message,
      { showDiff: false },
      utils.flag(this, "ssfi"),
    );
  });
}

plugin.default = plugin;
export = plugin;
