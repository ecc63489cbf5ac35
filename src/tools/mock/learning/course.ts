import type { Contract } from "../../../contract/contract";
import { exchangesOf } from "../../../contract/exchanges";
import { settings } from "../../../project/settings/global";
import { SetUps } from "../../../runtime/requests/set-ups";
import { Secrets } from "../../../secrets/secrets";
import { learnWrittenSecrets } from "../../../secrets/written-secrets";
import { messageOf } from "../../../text/words";
import { keyOfCall, Routes } from "../choosing/routes";
import type { Lesson } from "../lesson";
import { type Knowledge, Responder } from "../responder";
import { foundIn } from "../secrecy";
import { Learner } from "./learn";
import { Player, type Stage } from "./player";

export interface Course extends Knowledge {
  served: Lesson[];
  reasons: Map<Contract, string>;
  /** Scenarios that are served, and what of the project's own they depend on. */
  doubts: Map<Contract, string[]>;
}

const SIGN_IN_TIMEOUT = 5000;
const NOTHING = { status: 501, headers: {} };

/** Learns the contracts, and then runs each against the result, to find those that would fail. */
export async function courseOf(contracts: Contract[]): Promise<Course> {
  const secrets = new Secrets(settings().redact);
  const course: Course = {
    routes: new Routes(),
    lessons: new Map(),
    signIns: new Set(),
    secrets,
    served: [],
    reasons: new Map(),
    doubts: new Map(contracts.map((contract) => [contract, []])),
  };
  const signedIn = sessionsOf(course);
  const learned = new Map<Contract, Lesson[]>();
  const asking = contracts.filter((contract) => exchangesOf(contract).length > 0);
  // Signing in and following a redirect need the answers of other contracts.
  for (const contract of asking.toSorted((left, right) => Number(needsOthers(left)) - Number(needsOthers(right)))) {
    const learner = new Learner(contract, {
      signedIn,
      answer: (call) => new Responder(course).answer(call, "first").reply ?? NOTHING,
    });
    const failure = await learner.learn().then(() => undefined, firstLineOf);
    const { lessons, player } = learner;
    learnWrittenSecrets(contract.steps, secrets);
    for (const secret of player.variables.confidential) secrets.add(secret);
    learned.set(contract, lessons);
    course.lessons.set(contract.name, [...(course.lessons.get(contract.name) ?? []), ...lessons]);
    const reason = plainReasonOf(contract) ?? failure ?? unknowableIn(lessons);
    if (reason) course.reasons.set(contract, reason);
    else for (const lesson of lessons) course.routes.add(lesson);
    const unset = Array.from(player.variables.unset, (name) => `the variable ${name}, which no step sets`);
    course.doubts.set(contract, [...player.doubts, ...unset]);
  }

  for (let known = -1; known < course.reasons.size; ) {
    known = course.reasons.size;
    const served = asking.filter((contract) => !course.reasons.has(contract));
    course.served = served.flatMap((contract) => learned.get(contract) ?? []);
    course.routes = new Routes();
    for (const lesson of course.served) course.routes.add(lesson);
    for (const contract of served) {
      const reason = await rehearse(contract, course, signedIn);
      if (reason) course.reasons.set(contract, reason);
    }
  }
  course.reasons = new Map(
    asking.flatMap((contract) =>
      course.reasons.has(contract) ? [[contract, course.reasons.get(contract) as string]] : [],
    ),
  );
  return course;
}

const firstLineOf = (error: unknown): string => messageOf(error).split("\n")[0] as string;

function needsOthers({ steps }: Contract): boolean {
  return steps.some(
    ({ action }) =>
      action.kind === "useSession" || action.kind === "setRedirects" || ("session" in action && action.session),
  );
}

function plainReasonOf({ tags, steps }: Contract): string | undefined {
  const tag = tags.find((name) => name === "@skip" || name === "@xfail");
  if (tag) return `It is tagged ${tag}.`;
  const step = steps.find(({ action }) => ["unknown", "pending", "shellRun"].includes(action.kind));
  if (!step) return undefined;
  if (step.action.kind === "pending") return `Its step on line ${step.line} is still to be written.`;
  return `It depends on ${step.action.kind === "unknown" ? "a step of your own" : "a command"}: ${step.written.text}`;
}

function unknowableIn(lessons: Lesson[]): string | undefined {
  const isUnknowable = ({ reply, standIns, earlier, call, confidential }: Lesson): boolean => {
    const given = foundIn(reply, standIns).filter((value) => !confidential.includes(value));
    return (
      foundIn(
        [call, ...earlier.map((lesson) => lesson.call)].map(({ parts }) => parts),
        given,
      ).length < given.length
    );
  };
  return lessons.some(isUnknowable)
    ? "A response holds a value that comes from your own code, and that no request carries."
    : undefined;
}

/** Each session signs in once, and its requests are answered in memory. */
function sessionsOf(course: Course): Stage["signedIn"] {
  const players = new Map<string, Promise<Player | undefined>>();
  const signedIn = (name: string): Promise<Player | undefined> => {
    const signingIn = players.get(name) ?? signIn(name).catch(() => undefined);
    players.set(name, signingIn);
    return signingIn;
  };
  const signIn = async (name: string): Promise<Player> => {
    const answer: Stage["answer"] = (call) => {
      course.signIns.add(keyOfCall(call));
      return new Responder(course).answer(call, "first").reply ?? NOTHING;
    };
    const player = new Player({ file: "", steps: [] }, { signedIn, answer });
    player.overrides.timeout = SIGN_IN_TIMEOUT;
    player.choose(await new SetUps({ parameters: {} }, player, player.scope).session(name));
    course.secrets.adopt(player.secrets);
    return player;
  };
  return signedIn;
}

/** Why the contract fails against the mock, if it does. */
async function rehearse(contract: Contract, course: Course, signedIn: Stage["signedIn"]): Promise<string | undefined> {
  const responder = new Responder(course);
  let cause: string | undefined;
  const player = new Player(contract, {
    signedIn,
    answer(call) {
      const outcome = responder.answer(call, "rehearsal");
      const other = outcome.reply && outcome.lesson.contract !== contract ? outcome.lesson.contract : undefined;
      if (other) cause = `"${other.name}" promises another response to the same ${call.method} request.`;
      else cause = outcome.reply ? undefined : outcome.cause;
      return outcome.reply ?? NOTHING;
    },
  });
  try {
    for (const { action } of contract.steps) await player.carryOut(action);
    player.refuseUncheckedError();
    return undefined;
  } catch (error) {
    return cause ?? firstLineOf(error);
  }
}
