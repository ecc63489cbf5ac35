/** From the least to the most serious. */
export const LEVELS = ["safe", "review", "breaking"] as const;
export type Level = (typeof LEVELS)[number];

/**
 * Each kind of change, with its level and the sentence that follows its subject. WAS and NOW stand for the old and the
 * new value. The codes are public, as `id` in `--format json`.
 */
export const CATALOG = {
  gone: ["breaking", "is gone"],
  renamed: ["breaking", "is now called NOW"],
  "no-longer-promised": ["breaking", "is no longer promised"],
  "now-anything": ["breaking", "was WAS, and can now be anything"],
  retyped: ["breaking", "was WAS, and is now NOW"],
  widened: ["breaking", "was WAS, and can now be NOW"],
  "new-choice": ["breaking", "can now also be NOW"],
  "now-optional": ["breaking", "may now be left out"],
  "now-nullable": ["breaking", "can now be null"],
  "may-be-empty": ["breaking", "may now be empty"],
  resized: ["breaking", "had WAS, and can now have NOW"],
  "rule-dropped": ["breaking", "no longer promises WAS"],
  "now-refused": ["breaking", "was answered with WAS, and is now answered with NOW"],
  "other-status": ["review", "was answered with WAS, and is now answered with NOW"],
  needs: ["review", "must now NOW"],
  "other-value": ["review", "was WAS, and is now NOW"],
  "other-length": ["review", "had WAS, and now has NOW"],
  reordered: ["review", "has the same items in another order"],
  "no-longer-absent": ["review", "was never there, and may now be"],
  "optional-gone": ["review", "was sometimes there, and now never is"],
  undecided: ["review", "was WAS, and is now NOW; check whether clients can handle the new values"],
  "sends-more": ["review", "now also sends NOW"],
  "sends-other": ["review", "was sent as WAS, and is now sent as NOW"],
  "new-example": ["review", "has a new example with other values, in NOW"],
  "example-gone": ["review", "has lost its example in WAS, and no other promises the same"],
  unchecked: ["review", "is no longer checked in the same way"],
  "step-gone": ["review", "is gone or has changed"],
  "not-held": ["review", "is now skipped, or expected to fail"],
  unread: ["review", "could not be compared in full: NOW"],
  added: ["safe", "is new"],
  narrowed: ["safe", "was WAS, and is now NOW"],
  "now-promised": ["safe", "is now promised"],
  "now-required": ["safe", "is now always there"],
  "now-absent": ["safe", "is now promised not to be there"],
  "now-open": ["safe", "may now have other fields"],
  "now-closed": ["safe", "now has no other fields"],
} as const satisfies Record<string, [Level, string]>;

export type ChangeCode = keyof typeof CATALOG;
