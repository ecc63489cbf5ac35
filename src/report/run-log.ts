import type { runCucumber } from "@cucumber/cucumber/api";
import type { GherkinDocument, Pickle, PickleStep } from "../contract/gherkin";
import { RECORD_MEDIA_TYPE, RECORD_VERSION, type ScenarioRecord } from "../record/format";

/** One of Cucumber's messages, in whichever version the project has. */
export type Envelope = Parameters<NonNullable<Parameters<typeof runCucumber>[2]>>[0];
type Message<Type extends keyof Envelope> = NonNullable<Envelope[Type]>;
export type TestStep = Message<"testCase">["testSteps"][number];

export interface StepResult {
  testStep: TestStep;
  /** Undefined for a hook. */
  pickleStep: PickleStep | undefined;
  /** Undefined if the messages end before this step does. */
  status?: `${Message<"testStepFinished">["testStepResult"]["status"]}`;
  message?: string;
}

/** The last attempt at one scenario. */
export interface Attempt {
  pickle: Pickle;
  document: GherkinDocument;
  steps: StepResult[];
  isFinished: boolean;
  record?: ScenarioRecord;
}

/** What the messages of one run say. */
export class RunLog {
  readonly sources = new Map<string, string>();
  readonly documents: Map<string, GherkinDocument> = new Map();
  /** Those that a filter or a shard left out too. */
  readonly pickles: Map<string, Pickle> = new Map();
  readonly definitions: Map<string, Message<"stepDefinition">> = new Map();
  readonly parseErrors: Message<"parseError">[] = [];
  /** What went wrong outside any scenario. */
  readonly errors: string[] = [];
  /** Why the messages are not all there, if they are not. */
  damage: string | undefined;
  startedAt: Date | undefined;
  ending: Message<"testRunFinished"> | undefined;
  private readonly byTestCase = new Map<string, Attempt>();
  private readonly running = new Map<string, Attempt>();

  get attempts(): Attempt[] {
    return [...this.byTestCase.values()];
  }

  add(envelope: Envelope): void {
    const { source, gherkinDocument, pickle, stepDefinition, parseError, testRunStarted, testRunFinished } = envelope;
    const { testCase, testCaseStarted, testStepFinished, testCaseFinished, testRunHookFinished, attachment } = envelope;
    if (source) this.sources.set(source.uri, source.data);
    else if (gherkinDocument) this.documents.set(gherkinDocument.uri ?? "", gherkinDocument);
    else if (pickle) this.pickles.set(pickle.id, pickle);
    else if (stepDefinition) this.definitions.set(stepDefinition.id, stepDefinition);
    else if (parseError) this.parseErrors.push(parseError);
    else if (testRunStarted) this.startedAt = new Date(testRunStarted.timestamp.seconds * 1000);
    else if (testRunFinished) this.ending = testRunFinished;
    else if (testCase) this.plan(testCase);
    else if (testCaseStarted) this.start(testCaseStarted);
    else if (testStepFinished) this.finishStep(testStepFinished);
    else if (testCaseFinished) this.finish(testCaseFinished);
    else if (attachment?.mediaType === RECORD_MEDIA_TYPE) this.attach(attachment);
    else if (testRunHookFinished?.result.status === "FAILED") {
      this.errors.push(testRunHookFinished.result.exception?.message ?? "A hook failed.");
    }
  }

  private plan({ id, pickleId, testSteps }: Message<"testCase">): void {
    const pickle = this.pickles.get(pickleId);
    const document = pickle && this.documents.get(pickle.uri);
    if (!pickle || !document) throw new Error("a scenario is missing from the messages");
    const steps = testSteps.map((testStep) => ({
      testStep,
      pickleStep: pickle.steps.find((step) => step.id === testStep.pickleStepId),
    }));
    this.byTestCase.set(id, { pickle, document, steps, isFinished: false });
  }

  private start({ id, testCaseId }: Message<"testCaseStarted">): void {
    const attempt = this.byTestCase.get(testCaseId);
    if (!attempt) throw new Error("a scenario is missing from the messages");
    attempt.steps = attempt.steps.map(({ testStep, pickleStep }) => ({ testStep, pickleStep }));
    attempt.record = undefined;
    this.running.set(id, attempt);
  }

  private finishStep({ testCaseStartedId, testStepId, testStepResult }: Message<"testStepFinished">): void {
    const step = this.running.get(testCaseStartedId)?.steps.find(({ testStep }) => testStep.id === testStepId);
    const { status, exception, message } = testStepResult;
    if (step) Object.assign(step, { status, message: exception?.message ?? message });
  }

  private finish({ testCaseStartedId, willBeRetried }: Message<"testCaseFinished">): void {
    const attempt = this.running.get(testCaseStartedId);
    if (attempt) attempt.isFinished = !willBeRetried;
    this.running.delete(testCaseStartedId);
  }

  private attach({ testCaseStartedId = "", body, contentEncoding }: Message<"attachment">): void {
    const attempt = this.running.get(testCaseStartedId);
    if (!attempt || body === "") return;
    const record = JSON.parse(contentEncoding === "BASE64" ? Buffer.from(body, "base64").toString() : body);
    if (record.version !== RECORD_VERSION) {
      throw new NewerFormat(`it has attachments in format ${record.version}. Upgrade cucumber-contracts to read them`);
    }
    attempt.record = record as ScenarioRecord;
  }
}

export class NewerFormat extends Error {}
