import { test } from "node:test";
import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, reply, startServer } from "../helpers/server.mjs";
import { resultsIn, suite } from "../helpers/suite.mjs";

// Every secret here holds this word, in a spelling that no encoding below hides.
const MARK = "hush";
const TOKEN = `${MARK}/a+b=c ${"long".repeat(40)}${MARK}`;
const echo = ({ url, headers, body }, response) =>
  json({ url, body, authorization: headers.authorization, cookie: headers.cookie }, { status: 400 })(null, response);
const api = await startServer({
  "/sign-in": json({ token: TOKEN, user: "ada" }),
  "/escaped": reply(`{"token":"\\u0068ush-hush","again":"${MARK}-${MARK}"}`),
  "/cookie": json({ note: `${MARK}-cookie` }, { headers: { "set-cookie": `session=${MARK}-cookie; HttpOnly` } }),
  "/card": json({ card: { pin: `${MARK}-pin` }, log: `the pin is ${MARK}-pin` }),
  "/broken": reply(`{"token": "${TOKEN}" "user": 1}`),
  "/echo": echo,
  "/links": json({
    token: TOKEN,
    partly: TOKEN.replace("/", "%2f").replace("=", "%3D").replace(" ", "+"),
    decoded: TOKEN.replace("+", " "),
    twice: encodeURIComponent(encodeURIComponent(TOKEN)),
  }),
});
const { passes, fails, finished, checkMessages } = suite("secrets", {
  baseUrl: api.url,
  env: { PASSWORD: `${MARK}:password` },
  support: `configure({ redact: ["pin", "X-Signature"] });
    defineSession("keyed", () => ({ headers: { "X-Service-Key": "${MARK}-service" } }));
    Given("my own step fails", () => {
      throw Object.assign(new Error("got ${MARK}-own"), { actual: { apiKey: "${MARK}-own" }, expected: {} });
    });
    defineSession("asserting", () => {
      throw Object.assign(new Error("got ${MARK}-asserted"), { actual: { apiKey: "${MARK}-asserted" }, expected: {} });
    });`,
});

const SAVE = 'When I GET "/sign-in"\nAnd I save "token" as the secret "token"\n';
fails(
  "in a diff of the response that it came from",
  `${SAVE}Then the response at "$" should be { token: "other", user: 1 }`,
);
fails("however a server encodes it", `${SAVE.replace("sign-in", "links")}Then the response at "$" should be {}`);
fails("as an expected value", `${SAVE}${g`Then the response at "user" should be "Dear @{token}"`}`);
fails(
  "in a URL, a header, a body and their echo",
  `@verbose\n${SAVE}${g`
    Given the request header "X-Other" is "@{token}"
    When I POST "/echo?t=@{token}" with:
      """
      { t: @{token} }
      """
    Then the response status should be 200`}`,
);
fails(
  "in a form",
  `${SAVE}${g`
    Given the form fields are:
      | t | @{token} |
    When I POST "/echo"`}`,
);
fails(
  "in its Basic form",
  g`
    Given I authenticate as "ada" with password "@{env.PASSWORD}"
    When I GET "/echo"`,
  ({ message, attachments }) => expect(message + attachments).not.to.include(btoa(`ada:${MARK}:password`)),
);
fails("in a body that is not valid JSON", `${SAVE}When I GET "/broken"\nThen the response at "user" should exist`);
fails(
  "in another JSON spelling",
  'When I GET "/escaped"\nAnd I save "token" as the secret "t"\nThen the response should be empty',
);
fails("a field that only an assertion holds", "Given I have an asserting session");
fails("in the error of a project's own step", "Given my own step fails");
fails("a cookie", 'When I GET "/cookie"\nAnd I GET "/echo"');
fails("a cookie that is checked", 'When I GET "/cookie"\nThen the response cookie "session" should be "other"');
fails("a session's key", 'When I GET "/echo" with a keyed session');
fails(
  "a field that the redact setting names",
  'When I GET "/card"\nThen the response at "$" should be { card: {}, log: 1 }',
);
passes(
  "within Base64, at any offset",
  g`
    Given the secret "p" is "@{env.PASSWORD}"
    When I POST "/encoded" with:
      """
      [Base64("u:@{p}"), Base64("us:@{p}!"), Base64("use:@{p}!"), Base64("open")]
      """`,
  ({ attachments }) => expect(attachments.join()).to.match(/dTp\[secret\].*dXM6\[secret\].*dXNlOm\[secret\].*b3Blbg==/),
);
passes("a passing scenario", SAVE, ({ attachments }) => expect(attachments.join()).to.include("[secret]"));

test("no secret is in the output, a message or an attachment", async () => {
  const { output, messages } = await finished();
  const attachments = [...resultsIn(messages).values()].flatMap((result) => result.attachments);
  expect(attachments).to.have.length.above(10);
  expect([output, messages, ...attachments].join("\n")).not.to.match(/hush|u0068ush|longlong/);
});

const ahead = suite("secrets-ahead", { baseUrl: api.url });
test("a token is masked when a check fails before the step that saves it", async () => {
  const { output, results } = await ahead.finished();
  expect(output + [...results.values()][0].attachments)
    .to.include("[secret]")
    .and.not.include(MARK);
});
ahead.isSkipped(
  "a token that is saved later",
  '@xfail @verbose\nWhen I GET "/sign-in"\nThen the response at "$" should be {}\nAnd I save "token" as the secret "t"',
);

checkMessages();
