import { count, series } from "../../../text/words";
import { type Book, scenariosOf } from "../book";
import { VERDICTS, type Verdict, worstOf } from "../verdict";
import { coverageSentence } from "./coverage";
import { type Html, html } from "./html";
import { badge, MARKS, sign } from "./marks";

const MOST_APIS = 3;
const MONTHS = "January February March April May June July August September October November December".split(" ");
const FAULTS = [
  ["broken", "is broken", "are broken"],
  ["unrecorded", "is not recorded yet", "are not recorded yet"],
  ["idle", "checks nothing", "check nothing"],
] as const;

/** The book's answer in one sentence. It is "holds" only if every scenario ran and passed. */
export function conclusionOf(book: Book): { verdict: Verdict; words: string } {
  const verdicts = scenariosOf(book).map(({ verdict }) => verdict);
  const amountOf = (one: Verdict): number => verdicts.filter((each) => each === one).length;
  const [holding, broken] = [amountOf("holds"), amountOf("broken")];
  const total = count(verdicts.length, "promise");
  const worst = worstOf(verdicts) ?? "skipped";
  const share = `${holding} of ${total} ${holding === 1 ? "holds" : "hold"}`;
  const faults = FAULTS.flatMap(([one, singular, plural]) =>
    amountOf(one) > 0 ? count(amountOf(one), singular, plural) : [],
  );
  const damage = faults.length > 0 ? `${faults.length > 1 ? ", " : ", and "}${series(faults, "and")}` : "";
  if (!book.isRun) return { verdict: "unrun", words: `${total}, not run` };
  if (book.doubts.length > 0 || verdicts.includes("unfinished")) {
    return { verdict: broken ? "broken" : "unfinished", words: `Incomplete: so far ${share}${damage}` };
  }
  if (verdicts.length === 0) return { verdict: worst, words: "No promises were checked" };
  return { verdict: worst, words: worst === "holds" && holding !== 1 ? `All ${total} hold` : share + damage };
}

export function summary(book: Book): Html {
  const { verdict, words } = conclusionOf(book);
  const scenarios = scenariosOf(book);
  const tallies = VERDICTS.toReversed()
    .map((one) => [one, scenarios.filter((scenario) => scenario.verdict === one).length] as const)
    .filter(([, amount]) => amount > 0);
  const others = `${count(book.leftOut, "other promise")} ${book.leftOut === 1 ? "was" : "were"}`;
  return html`
    <section id="summary" class="${verdict}" aria-label="Summary">
      <p class="conclusion">${sign(verdict)}${words}</p>
      <p class="circumstances">${circumstances(book)}</p>
      ${book.coverage && html`<p class="circumstances"><a href="#coverage">${coverageSentence(book.coverage)}</a></p>`}
      ${book.doubts.map((doubt) => html`<p class="doubt">${doubt}</p>`)}
      ${book.leftOut > 0 && html`<p class="doubt">${others} left out of this run${book.doubts.length === 0 && ", by a filter or with an absent shard"}.</p>`}
      ${
        tallies.length > 1 &&
        html`
          <div class="bar" aria-hidden="true">${tallies.map(([one, amount]) => html`<i class="${one}" style="flex:${amount}"></i>`)}</div>
          <p class="tallies">${tallies.map(([one, amount]) => badge(one, `${amount} ${MARKS[one].tally}`))}</p>`
      }
    </section>`;
}

/** "2 March 2026 at 09:05". `Intl` would load megabytes of tables for it. */
function timeText(time: Date): string {
  return `${time.getUTCDate()} ${MONTHS[time.getUTCMonth()]} ${time.getUTCFullYear()} at ${time.toISOString().slice(11, 16)}`;
}

function circumstances({ isRun, startedAt, apis, isMock }: Book): Html {
  if (!isRun) return html`This book was made from the contracts alone. No API was asked.`;
  const when = startedAt && timeText(startedAt);
  const named = [...apis.slice(0, MOST_APIS), ...(apis.length > MOST_APIS ? [`${apis.length - MOST_APIS} more`] : [])];
  return html`
    ${when ? html`Checked on <time datetime="${startedAt?.toISOString()}">${when} UTC</time>` : "No run was started"}
    ${apis.length > 0 && ` against ${series(named, "and")}`}.${isMock && html` <strong>The mock answered, and not the real API.</strong>`}`;
}
