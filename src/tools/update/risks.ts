import { bindTemplate } from "../../template/bind/binder";
import { mapSources } from "../../template/bind/library";
import { type Change, sourceKey } from "../../template/edit/revision";
import { isEmptyTemplate } from "../../template/syntax/parser";
import { positionIn, type Source } from "../../template/syntax/source";
import { compareTemplates, sentenceOf } from "../compare";
import type { Proposal } from "./propose";

/** The changes to one source that `compare` would not call safe. Variables stay unresolved, so no secret is told. */
export function risksOf({ source, samples, revision, form }: Proposal, within: Source): Change[] {
  if (form === "prose" ? source.text.trim() === "" : isEmptyTemplate(source)) return [];
  if (form === "prose") return [{ words: "The response's text has changed.", line: source.line ?? 1 }];
  const library = { definitions: samples[0]?.library.definitions };
  const edited = (each: Source): Source => (sourceKey(each) === sourceKey(within) ? revision.edited(each) : each);
  const changes = compareTemplates(
    bindTemplate(source, library),
    bindTemplate(edited(source), mapSources(library, edited)),
  );
  return changes
    .filter(({ level }) => level !== "safe")
    .map((change) => {
      const { at } = change;
      const isHere = at && sourceKey(at.source) === sourceKey(within);
      return {
        words: sentenceOf(change),
        line: isHere ? positionIn(at.source, at.syntax.start).line : (within.line ?? 1),
      };
    })
    .sort((left, right) => left.line - right.line);
}
