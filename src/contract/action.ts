import type { Source } from "../template/syntax/source";

/** What a step means, as plain data. Each `Source` is text as it is written, with its variables, and its place. */
export type Action =
  Arrangement | Preparation | Sending | Check | Call | CleanUp | WebhookAction | ShellAction | Unwritten;

/** A project's own step, or one that a person has yet to write. */
type Unwritten = { kind: "unknown" } | { kind: "pending"; text: Source };

export type ActionOf<Kind extends Action["kind"]> = Extract<Action, { kind: Kind }>;
export type Pair = [name: Source, value: Source];

/** A template without matchers, a table of names and values, or a table with the names in its first row. */
export type Data = { template: Source } | { pairs: Pair[] } | { rows: Source[][] };

export type WrittenBody =
  /** "data" is a template without matchers, "text" has variables, and "raw" has none. `type` is the default. */
  | { form: "data" | "text" | "raw"; source: Source; type: string }
  /** A file's name, a query, or the end of a request as on the wire, which is read by that request's content type. */
  | { form: "file" | "graphql" | "wire"; source: Source };

export interface HeaderRule {
  name: Source;
  value: Source;
  isTemplate: boolean;
}

/** These hold for the rest of the scenario. */
export type Arrangement =
  | { kind: "setAddress"; url: Source }
  | { kind: "setHeaders"; headers: Pair[] }
  | { kind: "withholdHeader"; name: Source }
  | { kind: "useBasic"; user: Source; password: Source }
  | { kind: "useBearer"; token: Source }
  | { kind: "useSession"; name: Source }
  | { kind: "setCookie"; name: Source; value: Source }
  | { kind: "clearCookies" }
  | { kind: "setRedirects"; follow: boolean }
  | { kind: "setTimeout"; seconds: number }
  | { kind: "trustAnyCertificate" }
  | { kind: "setVariable"; name: Source; template: Source }
  | { kind: "setVariables"; cells: Pair[] }
  | { kind: "setSecret"; name: Source; value: Source }
  | { kind: "defineShape"; name: Source; template: Source }
  | { kind: "setAppProperties"; cells: Pair[] }
  | { kind: "listen"; name: Source }
  /** `plural` is set when the factory is to make several. */
  | { kind: "make"; factory: string; plural?: string; data: Data };

/** These are for the next request only. */
export type Preparation =
  | { kind: "addQuery"; pairs: Pair[] }
  | { kind: "addForm"; pairs: Pair[] }
  | { kind: "addUpload"; file: Source; field: Source; type?: Source }
  | { kind: "addBody"; body: WrittenBody }
  | { kind: "addPart"; name: Source; body: WrittenBody }
  | { kind: "addGraphqlVariables"; data: Data }
  | { kind: "addPolling"; seconds: number; every?: number }
  | { kind: "addPause"; seconds: number }
  | { kind: "addEventLimit"; count: number };

export type Sending =
  | {
      kind: "send";
      method: string;
      url: Source;
      session?: Source;
      /** For this request only. */
      headers?: Pair[];
      body?: WrittenBody;
      poll?: { seconds: number; every?: number };
    }
  /** The link at a path of the latest body, a relation of its Link header, or with neither, its Location header. */
  | { kind: "follow"; at?: Source; relation?: Source };

/** These read the latest response, and polling repeats them. */
export type Check =
  | { kind: "expectStatus"; status: Source }
  | { kind: "expectDuration"; milliseconds: number }
  | { kind: "expectHeaders"; headers: HeaderRule[] }
  | { kind: "expectHeaderPresence"; name: Source; present: boolean }
  | { kind: "expectCookie"; name: Source; template: Source }
  | { kind: "expectTextPart"; text: Source; present: boolean }
  | { kind: "expectText"; text: Source }
  | { kind: "expectTextTemplate"; template: Source }
  | { kind: "expectResponse"; status: Source; headers: HeaderRule[]; body: Source }
  /** `within` names a field of the envelope, in place of `at`. `update` leaves a template that `isInline`. */
  | { kind: "expectBody"; template: Source; at?: Source; within?: string; partial?: boolean; isInline?: boolean }
  | { kind: "expectBodyFile"; file: Source }
  | { kind: "expectPresence"; at: Source; present: boolean }
  | { kind: "expectCount"; at: Source; count: Source }
  | { kind: "expectSame"; saved: Source; ignoring: Source[] }
  | { kind: "expectEmpty" }
  | { kind: "expectBytes"; file: Source }
  | { kind: "saveValue"; at: Source; name: Source; isSecret?: boolean; isOnly?: boolean }
  | { kind: "saveHeader"; header: Source; name: Source }
  | { kind: "saveResponse"; name: Source };

/** Runs the scenario that is tagged `@define` and has this name. `args` are for the `"<…>"` in that name. */
type Call = { kind: "call"; definition: string; args: Source[]; values?: Pair[]; rows?: Source };

/** A request that is sent when the scenario ends. */
type CleanUp = { kind: "cleanUp"; request: Extract<Sending, { kind: "send" }> };

export type WebhookAction =
  | { kind: "awaitWebhook"; listener: Source; method: string; seconds: number }
  /** The check reads the received request as if it were a response. */
  | { kind: "expectReceived"; check: Extract<Check, { kind: "expectHeaders" | "expectBody" }> };

export type ShellAction =
  | { kind: "shellFilter"; name: Source }
  | { kind: "shellRun"; command: Source; folder?: Source }
  | { kind: "shellExit"; code: number }
  | { kind: "shellText"; stream: "stdout" | "stderr"; text: Source }
  | { kind: "shellJson"; template: Source };

interface Families {
  arrangement: Arrangement;
  preparation: Preparation;
  sending: Sending;
  check: Check;
  call: Call;
  cleanUp: CleanUp;
  webhook: WebhookAction;
  shell: ShellAction;
  unwritten: Unwritten;
}

/** The compiler asks for each new kind here, and refuses a wrong family. */
const FAMILIES: { [Family in keyof Families as Families[Family]["kind"]]: Family } = {
  setAddress: "arrangement",
  setHeaders: "arrangement",
  withholdHeader: "arrangement",
  useBasic: "arrangement",
  useBearer: "arrangement",
  useSession: "arrangement",
  setCookie: "arrangement",
  clearCookies: "arrangement",
  setRedirects: "arrangement",
  setTimeout: "arrangement",
  trustAnyCertificate: "arrangement",
  setVariable: "arrangement",
  setVariables: "arrangement",
  setSecret: "arrangement",
  defineShape: "arrangement",
  setAppProperties: "arrangement",
  listen: "arrangement",
  make: "arrangement",
  addQuery: "preparation",
  addForm: "preparation",
  addUpload: "preparation",
  addBody: "preparation",
  addPart: "preparation",
  addGraphqlVariables: "preparation",
  addPolling: "preparation",
  addPause: "preparation",
  addEventLimit: "preparation",
  send: "sending",
  follow: "sending",
  expectStatus: "check",
  expectDuration: "check",
  expectHeaders: "check",
  expectHeaderPresence: "check",
  expectCookie: "check",
  expectTextPart: "check",
  expectText: "check",
  expectTextTemplate: "check",
  expectResponse: "check",
  expectBody: "check",
  expectBodyFile: "check",
  expectPresence: "check",
  expectCount: "check",
  expectSame: "check",
  expectEmpty: "check",
  expectBytes: "check",
  saveValue: "check",
  saveHeader: "check",
  saveResponse: "check",
  call: "call",
  cleanUp: "cleanUp",
  awaitWebhook: "webhook",
  expectReceived: "webhook",
  shellFilter: "shell",
  shellRun: "shell",
  shellExit: "shell",
  shellText: "shell",
  shellJson: "shell",
  unknown: "unwritten",
  pending: "unwritten",
};

export const isArrangement = (action: Action): action is Arrangement => FAMILIES[action.kind] === "arrangement";
export const isPreparation = (action: Action): action is Preparation => FAMILIES[action.kind] === "preparation";
export const isSending = (action: Action): action is Sending => FAMILIES[action.kind] === "sending";
export const isCheck = (action: Action): action is Check => FAMILIES[action.kind] === "check";
export const isWebhookAction = (action: Action): action is WebhookAction => FAMILIES[action.kind] === "webhook";
export const isShellAction = (action: Action): action is ShellAction => FAMILIES[action.kind] === "shell";

/** Whether a step can show that a promise is broken. A project's own step may. Saving a value is no promise. */
export function mayCheck(action: Action): boolean {
  if (isCheck(action))
    return action.kind !== "saveValue" && action.kind !== "saveHeader" && action.kind !== "saveResponse";
  if (isShellAction(action)) return action.kind !== "shellRun" && action.kind !== "shellFilter";
  return isWebhookAction(action) || action.kind === "unknown" || (action.kind === "call" && action.rows !== undefined);
}

/** Whether a step sends a request of its own, or may. */
export function maySend(action: Action): boolean {
  return isSending(action) || action.kind === "call" || FAMILIES[action.kind] === "unwritten";
}
