import { test } from "node:test";
import { expect } from "chai";
import { expectGolden, sections } from "./golden.mjs";
import { Project, SUPPORT } from "./project.mjs";

export const envelopesIn = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

const SEVERITY = ["FAILED", "AMBIGUOUS", "UNDEFINED", "PENDING", "SKIPPED", "PASSED"];

/** The last attempt at each scenario of a message file, by its name. */
export function resultsIn(text, nameOf = ({ name }) => name) {
  const envelopes = envelopesIn(text);
  const all = (type) => envelopes.flatMap((envelope) => envelope[type] ?? []);
  const byId = (type) => new Map(all(type).map((message) => [message.id, message]));
  const [pickles, testCases] = [byId("pickle"), byId("testCase")];
  const results = all("testCaseStarted").map(({ id, testCaseId }) => {
    const { pickleId, testSteps } = testCases.get(testCaseId);
    const own = (type) => all(type).filter((message) => message.testCaseStartedId === id);
    const pickle = pickles.get(pickleId);
    const steps = own("testStepFinished").map(({ testStepId, testStepResult }) => {
      const { pickleStepId } = testSteps.find((step) => step.id === testStepId);
      return { ...testStepResult, text: pickle.steps.find((step) => step.id === pickleStepId)?.text };
    });
    const failed = steps.find((step) => step.status === "FAILED");
    const attachments = own("attachment").map(({ body, contentEncoding }) =>
      contentEncoding === "BASE64" ? Buffer.from(body, "base64").toString() : body,
    );
    const status = SEVERITY.find((candidate) => steps.some((step) => step.status === candidate));
    return [
      nameOf(pickle),
      { status, steps, failedStep: failed?.text, message: failed?.exception?.message, attachments },
    ];
  });
  return new Map(results);
}

export const steady = (text) =>
  text
    .replace(/(127\.0\.0\.1|localhost):\d{5}/g, "$1:PORT")
    .replace(/(?<="key":")[a-z0-9]{8}(?=")/g, "UNIQUE")
    .replace(/took \d+ ms/g, "took N ms")
    .replace(/after \d+ tries/g, "after N tries");

/**
 * Scenarios that share one run of Cucumber, since starting it is slow. Each is a test. A failing one must fail
 * at its last step or after it, and its whole message is compared with the golden file of the suite's name.
 */
export function suite(name, { baseUrl, support = "", files = {}, args = [], env } = {}) {
  const scenarios = [];
  let running;

  const run = async () => {
    const features = scenarios.map(({ title, steps }, index) => {
      const [, tags = "", rest] = /^(@.*\n)?([\s\S]*)$/.exec(steps);
      const text = `Feature: Test\n  ${tags}  Scenario: ${title}\n${rest.replace(/^(?=.)/gm, "    ")}\n`;
      return [`features/${String(index).padStart(3, "0")}/api.feature`, text];
    });
    const address = baseUrl ? `configure({ baseUrl: "${baseUrl}" });` : "";
    const project = new Project({
      ...Object.fromEntries(features),
      ...files,
      "features/support.mjs": `${SUPPORT}${address}\n${support}`,
    });
    const { output, code } = await project.cucumber(["--format", "message:messages.ndjson", ...args], { env });
    const messages = project.read("messages.ndjson");
    return { project, output, code, messages, results: resultsIn(messages) };
  };
  const finished = () => {
    running ??= run();
    return running;
  };
  const resultOf = async (title) => {
    const { results, output } = await finished();
    expect(results.has(title), output).to.equal(true);
    return results.get(title);
  };

  const add =
    (status, unreached = 0) =>
    (title, steps, check) => {
      scenarios.push({ title, steps, status });
      test(title, async () => {
        const result = await resultOf(title);
        expect(result.status, result.message).to.equal(status);
        const earlier = result.steps.filter((step) => step.text).slice(0, -1 - unreached);
        if (status === "FAILED") {
          expect(
            earlier.map((step) => step.status),
            result.message,
          ).not.to.include("FAILED");
        }
        await check?.(result, await finished());
      });
    };

  return {
    passes: add("PASSED"),
    fails: add("FAILED"),
    failsBeforeLast: add("FAILED", 1),
    isSkipped: add("SKIPPED"),
    finished,
    /** Call it last. */
    checkMessages() {
      test("the failure messages are the golden ones", async () => {
        const failing = scenarios.filter(({ status }) => status === "FAILED");
        const entries = await Promise.all(
          failing.map(async ({ title }) => {
            const { failedStep = "(in a hook)", message } = await resultOf(title);
            return [title, steady(`> ${failedStep}\n${message}`)];
          }),
        );
        expectGolden(`steps/${name}`, sections(entries).replace(/features\/\d{3}\//g, "features/"));
      });
    },
  };
}
