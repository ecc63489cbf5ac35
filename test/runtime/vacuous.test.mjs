import { test } from "node:test";
import { expect } from "chai";
import { json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const USERS = [
  { id: 7, name: "Ada", role: "admin", tags: [] },
  { id: 8, name: "Bo" },
];
const cookies = (...lines) => json({}, { headers: { "set-cookie": lines } });
const api = await startServer({
  "/x": json({ users: USERS, none: [], n: 1, m: 1 }, { headers: { ETag: '"v1"', "X-Powered-By": "PHP" } }),
  "/escaped": reply('{"m":"\\/var\\/www","\\u0073ecret":1,"path":"a\\\\nb"}'),
  "/spoilt": reply('{ "id": 1, "a": 2 }<br>Fatal error }', { type: "text/html" }),
  "/cached": json({}, { headers: { "cache-control": "public, max-age=10" } }),
  "/log": reply("[INFO] started at noon", { type: "text/plain" }),
  "/out": cookies("sid=; Max-Age=0", "old=deleted; Expires=Thu, 01 Jan 1970 00:00:01 GMT"),
  "/moved": cookies("sid=new; Path=/", "sid=; Path=/old; Max-Age=0"),
  "/two": cookies("sid=1; Secure", "theme=dark; Domain=example.com"),
});
const { passes, fails, finished, checkMessages } = suite("vacuous", { baseUrl: api.url });
// `@{` stands for `${`, which would end up in JavaScript's hands.
const then = (step, path = "/x") => `When I GET "${path}"\nThen the ${step.replaceAll("@{", "${")}`;
const block = (...lines) => ["", '"""', ...lines, '"""'].join("\n");
const full = (path, ...lines) => then(`full response should match:${block(...lines)}`, path);

const WITHOUT_A_RESPONSE = [
  'response at "users[*].role" should be Not("admin")',
  'response at "users[*].role" should be Not(null)',
  'response at "users[*]" should be Nullable(Not({ role: "admin" }))',
  'response at "users[?@.id == @{response.body.n}].id" should be Wildcard',
  'response at "$..id" should be [...]',
  'response at "n" should be @{response.body.n}',
  'response at "n" should be Wildcard(Integer, { min: @{response.body.n} })',
  'response at "users" should be [{ name: "@{response.body.users[0].name}", ... }, ...]',
  `response should match:${block("{ ...@{response.body} }")}`,
  'response header "ETag" should be "@{response.headers.etag}"',
  "response status should be @{response.status}",
  'response text should contain "@{response.body}"',
  'response header "X-Powered-By:" should not exist',
  'response header "X Powered By" should not exist',
  'request header "Accept:" is not sent',
  'response at "$" should be { n: @{response.body.m}, m: @{now + 5}, ... }',
  'response at "users" should be [..., @{response.body.users[-1]}]',
  'response at "users" should be [{ id: @{response.body.users[-2].id}, ... }, Wildcard]',
  'response at "n" should be @{today - 1}',
  'variable "id" is null\nWhen I DELETE "/x/@{id}"',
  'variable "id" is 1\nWhen I DELETE "/x/:id"',
  'variable "a b" is 1',
  "next request waits 0 seconds",
];
for (const step of WITHOUT_A_RESPONSE) fails(step.replaceAll("\n", " "), then(step));

for (const step of [
  'at "users[*].role" should exist',
  'at "usrs[*]" should have 0 items',
  'at "users[?@.id == 7].tags" should have 1 item',
  'text should not contain "\\"role\\": \\"admin\\""',
  'at "users.role" should not exist',
  `at "users[?@.id == '7']" should be []`,
  'header "X-PoweredBy" should not exist',
]) {
  fails(step, then(`response ${step}`));
}

for (const step of [
  'at "users[*].name" should be Each(Not("Cy"))',
  'at "users[*].id" should be Save("ids")',
  'at "users[*].id" should be Wildcard(Array, { minLength: 2 })',
  'at "users[*].id" should be Not([])',
  'at "users[*].name" should exist',
  'at "users[?@.id == 7].name" should have 1 item',
  'at "none[*].id" should have 0 items',
  'at "n" should be @{response.body.m}',
  'at "$" should be { n: @{response.body.m}, m: 1, ... }',
  'at "users[*].id" should be [@{response.body.users[0].id}, 8]',
  'at "users" should be [{ id: Not(@{response.body.users[-1].id}), ... }, ...]',
  'header "X-Power" should not exist',
  'header "ETag" should match Not("@{response.headers.x-powered-by}")',
]) {
  passes(step, then(`response ${step}`));
}

const again = (paths) =>
  `When I GET "/x"\nAnd I save the response as "a"\n${then(`response should be the same as "a" ignoring ${paths}`)}`;
passes("ignoring what is in neither body", again('"updatedAt", "links.next"'));
fails("ignoring a path gone astray", again('"users.id"'));
fails("ignoring everything", again('"$"'));

fails("text behind JSON's escapes", then('response text should not contain "/var/www"', "/escaped"));
fails("a key behind JSON's escapes", then('response text should not contain "secret"', "/escaped"));
passes("text that is in no spelling", then('response text should not contain "/var/log"', "/escaped"));

const textIs = (template, path = "/log") => then(`response text should match ${template}`, path);
fails("Not of a part of the text", textIs('Not("started")'));
fails("Not of a part among others", textIs('AllOf(/INFO/, Not(OneOf("WARN", Text("noon"))))'));
fails("Not of a pattern behind JSON's escapes", textIs("Not(/secret/)", "/escaped"));
passes("Not of what is nowhere in the text", textIs('AllOf(Not("ERROR"), Not(""), Not(/^started$/))'));
const cacheControl = (template) => then(`response header "Cache-Control" should match ${template}`, "/cached");
fails("Not of one of a header's parts", cacheControl('Not("public")'));
passes("Not of what only begins a header's part", cacheControl('Not("max-age=1")'));
fails("Not of an encoded text, on a list", then('response at "none" should be Not(Base64("a"))'));

passes(
  "a variable that a template sets anew",
  `Given the variable "id" is null\n${then('response at "n" should be Save("id")\nWhen I GET "/x/@{id}"')}`,
);
passes(
  "a header that is taken from the last response, before its checks",
  then('request header "If-Match" is "@{response.headers.etag}"\nAnd the response status should be 200'),
);
passes("a sum with one's own today", then('variable "today" is 0\nAnd the response at "n" should be @{today + 1}'));

fails("a template against what is not JSON", full("/spoilt", "200", "", '{ "id": 1, ... }'));
fails("a mistaken template against what is not JSON", full("/spoilt", "200", "", '{ "id": ... }'));
passes("a text that begins like a template", full("/log", "200", "", "[INFO] started ..."));
passes("gaps in a status line and a header", full("/log", "HTTP/1.1 200 ...", "Content-Type: text/...", "", "..."));
fails("another status before a gap", full("/log", "201 ...", "", "..."));
fails("another header before a gap", full("/log", "200", "Content-Type: application/...", "", "..."));
fails("dots are no gap in the header step", then('response header "Content-Type" should be "text/..."', "/log"));

fails("a cookie deleted by its age", then('response cookie "sid" should be Wildcard(String)', "/out"));
fails("a cookie deleted by its date", then('response cookie "old" should be /./', "/out"));
passes("a cookie that is expected to be deleted", then('response cookie "old" should be "deleted"', "/out"));
passes("a cookie that is expected to be cleared", then('response cookie "sid" should be ""', "/out"));
passes("a cookie deleted only at another path", then('response cookie "sid" should be "new"', "/moved"));

const setCookie = (template) => then(`response header "Set-Cookie" should match ${template}`, "/two");
fails("a Not within AllOf holds for every line", setCookie("AllOf(/=/, Not(/Domain/))"));
fails("a Not within OneOf holds for every line", setCookie("OneOf(Not(/^theme/), /Secure/)"));
fails("a Not around a list meets the lines", setCookie("Not([..., /Domain/, ...])"));
fails("a negative pattern holds for every line", setCookie("/^(?!.*Domain)/"));
passes("a pattern that also asks for something needs only one line", setCookie("/^(?!.*Domain)sid=/"));
passes("the rest of an AllOf needs only one line", setCookie("AllOf(/^sid/, Not(/SameSite=None/))"));

checkMessages();

test("check finds those that need no response, and no honest contract", async () => {
  const { project } = await finished();
  const { output, code } = await project.command(["check"]);
  const named = new Set(output.match(/(?<=features\/)\d{3}/g));
  const expected = [...WITHOUT_A_RESPONSE.keys()].map((index) => String(index).padStart(3, "0"));
  expect([...named], output).to.include.members(expected);
  // The other two are the ignoring of everything, and the mistaken template.
  expect(named.size, output).to.equal(expected.length + 2);
  expect(code).to.equal(1);
});
