import type { runCucumber } from "@cucumber/cucumber/api";
import { RECORD_MEDIA_TYPE, RECORD_VERSION, type ScenarioRecord } from "../../attachment/format";
import type { Contract } from "../../contract/contract";
import { contractOf } from "../../contract/contract";
import type { GherkinDocument, Pickle, PickleStep } from "../../contract/gherkin";
import type { Project } from "../../project/project";

/** One of Cucumber's messages, in whichever version the project has. */
export type Envelope = Parameters<NonNullable<Parameters<typeof runCucumber>[2]>>[0];
type Message<Type extends keyof Envelope> = NonNullable<Envelope[Type]>;
export type TestStep = Message<"testCase">["testSteps"][number];
type Result = Message<"testStepFinished">["testStepResult"];
type Attached = { body: string; contentEncoding?: string };

export interface StepResult {
  testStep: TestStep;
  /** Undefined for a hook. */
  pickleStep: PickleStep | undefined;
  /** Undefined if the messages end before this step does. */
  status?: `${Result["status"]}`;
  message?: string;
  /** The name of the error's class. */
  type?: string;
  /** The message with its stack. */
  trace?: string;
}

/** The last attempt at one scenario. It only points into the messages, which Cucumber keeps anyway. */
export class Attempt {
  isFinished = false;
  isRetry = false;
  attached: Attached | undefined;
  /** In the order of `testSteps`. */
  readonly results: (Result | undefined)[];

  constructor(
    readonly pickle: Pickle,
    readonly document: GherkinDocument,
    readonly testSteps: readonly TestStep[],
    readonly project: Project,
  ) {
    this.results = testSteps.map(() => undefined);
  }

  /** It is read at each use, like the record. */
  get contract(): Contract {
    return contractOf(this.document, this.pickle, this.project.vocabulary);
  }

  /** Every step and hook passed. Most attempts do, and then nothing needs their `steps`. */
  get hasPassed(): boolean {
    return this.isFinished && this.results.every((result) => result?.status === "PASSED");
  }

  get steps(): StepResult[] {
    return this.testSteps.map((testStep, index) => {
      const { status, exception, message } = this.results[index] ?? {};
      const pickleStep = this.pickle.steps.find((step) => step.id === testStep.pickleStepId);
      return {
        testStep,
        pickleStep,
        status,
        message: exception?.message ?? message,
        type: exception?.type,
        trace: message,
      };
    });
  }

  /** A record begins with this field if it has it, so most need not be parsed. */
  get waived(): Record<string, number> {
    const { body = "", contentEncoding } = this.attached ?? {};
    const start = contentEncoding === "BASE64" ? atob(body.slice(0, 12)) : body;
    return (start.startsWith('{"waived"') && this.record?.waived) || {};
  }

  /** It is parsed at each use, since a whole run's records would not fit in little memory. */
  get record(): ScenarioRecord | undefined {
    return this.attached && readRecord(this.attached);
  }
}

export class NewerFormat extends Error {}

export function readRecord({ body, contentEncoding }: Attached): ScenarioRecord | undefined {
  if (body === "") return undefined;
  const record = JSON.parse(contentEncoding === "BASE64" ? Buffer.from(body, "base64").toString() : body);
  if (record.version === RECORD_VERSION) return record;
  throw new NewerFormat(`it has attachments in format ${record.version}. Upgrade cucumber-contracts to read them`);
}

/** What the messages of one run say. */
export class RunLog {
  readonly sources = new Map<string, string>();
  readonly documents: Map<string, GherkinDocument> = new Map();
  /** Those that a filter or a shard left out too. */
  readonly pickles: Map<string, Pickle> = new Map();
  readonly definitions: Map<string, Message<"stepDefinition">> = new Map();
  readonly hooks: Map<string, Message<"hook">> = new Map();
  readonly parseErrors: Message<"parseError">[] = [];
  readonly undefinedTypes: Message<"undefinedParameterType">[] = [];
  /** What went wrong outside any scenario. */
  readonly errors: string[] = [];
  /** Why the messages are not all there, if they are not. */
  damage: string | undefined;
  startedAt: Date | undefined;
  ending: Message<"testRunFinished"> | undefined;
  /** The one that finished last. */
  latest: Attempt | undefined;
  private readonly byTestCase = new Map<string, Attempt>();
  private readonly running = new Map<string, Attempt>();

  /** The features are read with the steps and shapes of `project`. */
  constructor(readonly project: Project) {}

  get attempts(): Attempt[] {
    return [...this.byTestCase.values()];
  }

  add(envelope: Envelope): void {
    // The commonest come first.
    if (envelope.testStepStarted) return;
    if (envelope.testStepFinished) this.finishStep(envelope.testStepFinished);
    else if (envelope.testCaseStarted) this.start(envelope.testCaseStarted);
    else if (envelope.testCaseFinished) this.finish(envelope.testCaseFinished);
    else if (envelope.attachment?.mediaType === RECORD_MEDIA_TYPE) this.attach(envelope.attachment);
    else if (envelope.testCase) this.plan(envelope.testCase);
    else if (envelope.pickle) this.pickles.set(envelope.pickle.id, envelope.pickle);
    else this.addAboutRun(envelope);
  }

  private addAboutRun(envelope: Envelope): void {
    const { source, gherkinDocument, stepDefinition, hook, parseError, testRunStarted } = envelope;
    const { testRunHookFinished, testRunFinished, undefinedParameterType } = envelope;
    if (source) this.sources.set(source.uri, source.data);
    else if (gherkinDocument) this.documents.set(gherkinDocument.uri ?? "", gherkinDocument);
    else if (stepDefinition) this.definitions.set(stepDefinition.id, stepDefinition);
    else if (hook) this.hooks.set(hook.id, hook);
    else if (parseError) this.parseErrors.push(parseError);
    else if (testRunStarted) this.startedAt = new Date(testRunStarted.timestamp.seconds * 1000);
    else if (testRunFinished) this.ending = testRunFinished;
    else if (undefinedParameterType) this.undefinedTypes.push(undefinedParameterType);
    else if (testRunHookFinished?.result.status === "FAILED") {
      this.errors.push(testRunHookFinished.result.message ?? "A hook failed.");
    }
  }

  private plan({ id, pickleId, testSteps }: Message<"testCase">): void {
    const pickle = this.pickles.get(pickleId);
    const document = pickle && this.documents.get(pickle.uri);
    if (!pickle || !document) throw new Error("a scenario is missing from the messages");
    this.byTestCase.set(id, new Attempt(pickle, document, testSteps, this.project));
  }

  private start({ id, testCaseId, attempt: number }: Message<"testCaseStarted">): void {
    const attempt = this.byTestCase.get(testCaseId);
    if (!attempt) throw new Error("a scenario is missing from the messages");
    attempt.results.fill(undefined);
    attempt.attached = undefined;
    attempt.isRetry = number > 0;
    this.running.set(id, attempt);
  }

  private finishStep({ testCaseStartedId, testStepId, testStepResult }: Message<"testStepFinished">): void {
    const attempt = this.running.get(testCaseStartedId);
    const index = attempt?.testSteps.findIndex(({ id }) => id === testStepId) ?? -1;
    if (attempt && index >= 0) attempt.results[index] = testStepResult;
  }

  private finish({ testCaseStartedId, willBeRetried }: Message<"testCaseFinished">): void {
    const attempt = this.running.get(testCaseStartedId);
    this.running.delete(testCaseStartedId);
    if (!attempt || willBeRetried) return;
    attempt.isFinished = true;
    this.latest = attempt;
  }

  private attach(attachment: Message<"attachment">): void {
    const attempt = this.running.get(attachment.testCaseStartedId ?? "");
    if (attempt) attempt.attached = attachment;
  }
}
