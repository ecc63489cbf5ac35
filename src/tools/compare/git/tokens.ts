/** A name, a punctuation mark, a pattern as it is written, or the value of a string. */
export interface Token {
  text: string;
  isString: boolean;
}

/**
 * The tokens of JavaScript, TypeScript or JSON, up to the first that acorn cannot read. Nothing is run. A template literal
 * without `${…}` is one string.
 */
export function tokensOf(code: string): Token[] {
  const { tokenizer, tokTypes } = require("acorn") as typeof import("acorn");
  const tokens: Token[] = [];
  try {
    for (const token of tokenizer(code, { ecmaVersion: "latest", allowHashBang: true })) {
      const isString = token.type === tokTypes.string || token.type === tokTypes.template;
      const text = isString ? String(Reflect.get(token, "value")) : code.slice(token.start, token.end);
      if (token.type !== tokTypes.backQuote) tokens.push({ text, isString });
    }
  } catch {
    // What follows stays unread, and callers then report a doubt.
  }
  return tokens;
}

/** The arguments of each call of a function that has two, each of one token. */
export function callsOf(name: string, tokens: Token[]): [Token, Token][] {
  return tokens.flatMap(({ text, isString }, at): [Token, Token][] => {
    if (text !== name || isString) return [];
    const [open, first, comma, second, ...rest] = tokens.slice(at + 1, at + 7);
    const punctuation = [open, comma, ...rest].map((token) => (token?.isString ? "string" : token?.text)).join("");
    return first && second && /^\(,,?\)/.test(punctuation) ? [[first, second]] : [];
  });
}
