export const MASK = "[secret]";

import { lowerCaseWords } from "./names";

const SECRET =
  "password|passwd|pwd|passphrase|passcode|secret|token|jwt|authorization|credential|cookie|apikey|sessionid|otp";
const KEY =
  "api|app|access|secret|private|derived|signing|encryption|auth|session|license|licence|master|client|consumer|subscription|account|shared";
/** A token that only marks a place in a list, or counts the words of a text, opens nothing. */
const HARMLESS_TOKEN =
  /(?:^| )(?:page|next|prev|previous|continuation|pagination|sync|max|num|total|input|output|prompt|completion|cached|reasoning) tokens?$/;
const QUESTION = /^(?:has|is|requires?|uses?) |allow credentials$/;
const CREDENTIAL = new RegExp(
  `(?:${SECRET}|(?:^| )(?:(?:${KEY}) ?key|session id|auth|salt))s?(?: ?(?:hash|digest|salt|sha\\d*|value|confirmation|confirm))?$`,
);

const HINT = new RegExp(`${SECRET}|key|session|auth(?!or)|salt`, "i");

/** A quick test of any text. It is false only if no name in it is a credential's. */
export const mayNameCredential = (text: string): boolean => HINT.test(text);

/** The one rule for which headers, fields, parameters and variables hold a credential, by the last words of their names. */
export function isCredentialName(name: string): boolean {
  if (!mayNameCredential(name)) return false;
  const words = lowerCaseWords(name.replace(/\P{ASCII}/gu, " "));
  return CREDENTIAL.test(words) && !HARMLESS_TOKEN.test(words) && !QUESTION.test(words);
}

const REMARK = /\b(?:is|must|should|required|invalid|too|cannot|can't|not|missing|incorrect|wrong|expired)\b/i;

/** What an API says about a credential, as in `password: "is too short"`, is not one. */
export const isRemark = (value: string): boolean => value.includes(" ") && REMARK.test(value);
