import { count } from "../../../text/words";
import type { Level } from "../../compare";
import { type Book, scenariosOf } from "../book";
import { type Cause, endpointsOf, together } from "../causes";
import type { Verdict } from "../verdict";
import type { Anchors } from "./anchors";
import { endpointCode, fewOf } from "./blocks";
import { type Content, type Html, html } from "./html";
import { badge, sign } from "./marks";
import { withoutPaths } from "./plain-paths";

const MOST_NAMES_IN_VIEW = 3;
const MOST_FINDINGS_IN_VIEW = 8;
const LEVELS: Record<Level, [look: Verdict, words: string]> = {
  breaking: ["broken", "Can break apps"],
  review: ["known", "To review"],
  safe: ["holds", "Safe"],
};

function affected(noun: string, items: Content[]): Content {
  const names = fewOf(items, MOST_NAMES_IN_VIEW);
  return (
    items.length > 0 && html`<div class="affected"><span>${count(items.length, noun)}</span><div>${names}</div></div>`
  );
}

function section(id: string, title: string, items: Content[]): Html {
  return html`<section id="${id}" class="findings"><h2>${title}</h2>${fewOf(items, MOST_FINDINGS_IN_VIEW)}</section>`;
}

export function causeList(book: Book, anchors: Anchors): Content {
  if (book.causes.length === 0) return false;
  const scenarios = new Map(scenariosOf(book).map((scenario) => [scenario.attempt, scenario]));
  const item = (group: [Cause, ...Cause[]]): Html => {
    const [cause] = group;
    const links = cause.attempts
      .flatMap((attempt) => scenarios.get(attempt) ?? [])
      .map((scenario) => html`<a href="#${anchors.of(scenario)}">${scenario.name}</a>`);
    return html`
      ${group.map(({ example: { kind, sentence } }) => html`<p>${sign(kind === "unrecorded" ? kind : "broken")}<span>${withoutPaths(sentence)}</span></p>`)}
      ${affected("promise", links)}
      ${affected("endpoint", endpointsOf(cause, book.hasSeveralHosts).map(endpointCode))}`;
  };
  return section("causes", "What went wrong", together(book.causes).map(item));
}

export function changeList({ since }: Book): Content {
  if (!since) return false;
  const items = since.findings.map(({ level, sentence, places }) => {
    const endpoints = [...new Set(places.flatMap(({ endpoint }) => endpoint || []))];
    return html`<p>${badge(...LEVELS[level])}<span>${withoutPaths(sentence)}</span></p>${affected("endpoint", endpoints.map(endpointCode))}`;
  });
  const nothing = html`<p>The contracts promise what they did then.</p>`;
  return section("changes", `What changed since ${since.base}`, items.length > 0 ? items : [nothing]);
}
