import { formatPath } from "../../json/path";
import { typeOf } from "../../json/value";
import type { Call } from "./call";
import type { Fit } from "./choosing/choose";
import type { Gap } from "./choosing/gaps";
import { isOnRoute, patternOf } from "./choosing/routes";
import type { Course } from "./learning/course";
import { isRefusal, type Lesson, type Reply } from "./lesson";
import type { Outcome } from "./responder";

const LONGEST_COMPARED = 200;
const MOST_DIFFERENCES = 20;

export function problem(status: number, title: string, detail: string, more = {}): Reply {
  return { status, headers: { "content-type": "application/problem+json" }, body: { title, status, detail, ...more } };
}

/** "GET /carts/${id}" */
export function endpointOf(lesson: Lesson): string {
  const path =
    lesson.address?.replace(/[?#].*/, "") ??
    `/${patternOf(lesson)
      .map((segment) => (segment === "/" ? "{id}" : segment))
      .join("/")}`;
  return `${lesson.call.method} ${path}`;
}

/** It names places and kinds, and no value of a contract, since any may be a secret. */
export function noContract(call: Call, outcome: Outcome & { reply?: undefined }, course: Course): Reply {
  const { fits, named, cause } = outcome;
  const say = (detail: string, lesson?: Lesson, differences: string[] = []): Reply => {
    const { name = "", file = "", line = 0 } = lesson?.contract ?? {};
    const nearest = lesson && { nearest: { scenario: name, request: endpointOf(lesson), file, line }, differences };
    const reply = problem(501, "No contract", detail, nearest);
    return { ...reply, body: course.secrets.value(reply.body ?? null) };
  };
  if (named !== undefined && !course.lessons.has(named)) {
    const { closest } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
    const likeliest = closest(named.slice(0, LONGEST_COMPARED), [...course.lessons.keys()]);
    return say("X-Contract names no scenario.", course.lessons.get(likeliest)?.[0]);
  }
  if (cause) return say(cause, fits[0]?.lesson);
  const detail = `No contract describes this request to ${call.method} ${call.pathname}`;
  const distance = ({ fatal, gaps, lesson }: Fit): number =>
    Math.min(fatal.length, 4) * 10 + Number(isRefusal(lesson.reply)) * 50 + Math.min(gaps.length, 4);
  const [fit] = fits.toSorted((left, right) => distance(left) - distance(right));
  if (fit) return say(detail, fit.lesson, differencesIn(fit));

  const all = named === undefined ? [...course.lessons.values()].flat() : (course.lessons.get(named) ?? []);
  const unserved = all.find((lesson) => isOnRoute(lesson, call));
  const reason = unserved && course.reasons.get(unserved.contract);
  if (reason)
    return say(detail, unserved, [
      `That scenario is not served. ${reason}`,
      "To be answered by it anyway, name it in the header X-Contract.",
    ]);
  const lesson = nearestRoute(call, all);
  const isMethod = lesson && isOnRoute(lesson, { ...call, method: lesson.call.method });
  const [method, path] = lesson ? endpointOf(lesson).split(/ (.*)/) : [];
  return say(detail, lesson, [
    ...(method === call.method ? [] : [`The method is ${call.method}, and the contract's is ${method}.`]),
    ...(isMethod ? [] : [`The path is ${call.pathname}, and the contract's is ${path}.`]),
  ]);
}

function nearestRoute(call: Call, lessons: Lesson[]): Lesson | undefined {
  const { distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  const { path } = call.parts;
  const asked = path.join("/").slice(0, LONGEST_COMPARED);
  const distances = lessons.map((lesson) => {
    const filled = patternOf(lesson).map((segment, index) => (segment === "/" ? (path[index] ?? "1") : segment));
    return distance(asked, filled.join("/")) + (lesson.call.method === call.method ? 0 : 0.9);
  });
  return lessons[distances.indexOf(distances.reduce((least, each) => Math.min(least, each), Number.POSITIVE_INFINITY))];
}

function differencesIn({ fatal, gaps, awaited, isGone }: Fit): string[] {
  if (isGone) return ["What it is about has been deleted, and no contract says what follows."];
  if (fatal.length === 0 && awaited)
    return [`In that scenario it comes after ${endpointOf(awaited)}, which has not happened for these values.`];
  return (fatal.length > 0 ? fatal : gaps).slice(0, MOST_DIFFERENCES).map(sentenceOf);
}

function sentenceOf({ kind, at: [part, ...rest], from = null, to = null }: Gap): string {
  const subjects: Record<string, string> = {
    path: `Part ${Number(rest[0]) + 1} of the path`,
    query: `The query parameter ${rest[0]}`,
    headers: `The header ${rest[0]}`,
    cookies: `The cookie ${rest[0]}`,
    operation: "The operation",
    body: rest.length > 0 ? `The body's ${formatPath(rest)}` : "The body",
  };
  const faults = {
    missing: "is missing",
    extra: "is not in the contract",
    type: `is of the type ${typeOf(to)}, and the contract's is of the type ${typeOf(from)}`,
    value: "is not like the contract's",
  };
  return `${subjects[String(part)]} ${faults[kind]}.`;
}
