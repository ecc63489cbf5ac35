import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, redirect, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const COOKIES = ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "theme=dark; Path=/"];
const api = await startServer({
  "/gone": json({ error: "No such comment" }, { status: 404 }),
  "/broken": reply("Internal error\nat line 3", { status: 500, type: "text/plain" }),
  "/headers": json({ id: 1 }, { headers: { "X-Count": "12", Vary: ["Accept", "Origin"], "Set-Cookie": COOKIES } }),
  "/letter": reply("Dear Ada,\r\n\r\n  order 1042 has shipped.\r\nGoodbye\r\n", { type: "text/plain" }),
  "/moved": redirect("/headers"),
  "/list": json({ items: [{ password: "x" }], meta: {} }),
  "/slow": (...args) => setTimeout(json({}), 150, ...args),
});
const { passes, fails, checkMessages } = suite("responses", { baseUrl: api.url });
const then = (path, step) => `When I GET "${path}"\nThen the response ${step}`;

for (const status of ["404", "4xx", "200 or 404", "404 Not Found", "301, 302 or 404", "anything"]) {
  passes(`the status ${status} accepts a 404`, then("/gone", `status should be ${status}`));
}
for (const status of ["200", "2xx", "400 or 401", "404 Gone", "40"]) {
  fails(`the status ${status} rejects a 404`, then("/gone", `status should be ${status}`));
}
fails(
  "a status failure shows how to send the request again",
  g`
    Given the request header "X-Note" is "it's $(me)"
    When I POST "/broken?a=1&b=2" with:
      """
      { text: "it's" }
      """
    Then the response status should be 201`,
);
fails("an unchecked error outranks the differences that it causes", then("/gone", 'at "$" should be { id: 1 }'));
fails("a redirect where JSON is expected", then("/moved", 'at "id" should be 1'));
fails("an absence below a mistyped name", then("/list", 'at "itms[0].password" should not exist'));
passes("an absence below an absent name", then("/list", 'at "data.code" should not exist'));
fails("an unchecked error fails at the end", then("/gone", 'at "error" should be Wildcard(String)'));
fails(
  "an unchecked error fails at the next request",
  'When I GET "/broken"\nAnd I GET "/after-error"',
  () => expect(api.received("/after-error")).to.be.empty,
);
fails(
  "a status that was checked on an earlier response does not count",
  `${then("/gone", "status should be 404")}\nWhen I GET "/gone"`,
);

passes(
  "headers",
  g`
    When I GET "/headers"
    Then the response header "x-COUNT" should be "12"
    And the response header "X-Count" should match Wildcard(Integer, { min: 10 })
    And the response header "Vary" should be "Accept, Origin"
    And the response header "Set-Cookie" should be "${COOKIES[0]}"
    And the response header "Set-Cookie" should be "${COOKIES[1]}"
    And the response header "Set-Cookie" should match [/^a=1/, /^theme/]
    And the response cookie "theme" should be "dark"
    And the response cookie "a" should be 1
    And I save the response header "x-count" as "count"
    And the response header "X-Count" should match @{count}`,
);
fails("Set-Cookie lines are not joined", then("/headers", `header "Set-Cookie" should be "${COOKIES.join(", ")}"`));
fails("every Set-Cookie line must satisfy a Not", then("/headers", 'header "Set-Cookie" should match Not(/theme/)'));
fails("another header value", then("/headers", 'header "X-Count" should be "1"'));
fails("a header against a template", then("/headers", 'header "X-Count" should match Wildcard(UUID)'));
fails("a header that is not there", then("/headers", 'header "X-Counts" should exist'));
fails("a header that is there", then("/headers", 'header "vary" should not exist'));
fails("saving a header that is not there", 'When I GET "/headers"\nThen I save the response header "ETag" as "tag"');
fails(
  "every wrong header of a table",
  g`
    When I GET "/headers"
    Then the response headers should include:
      | X-Count      | 13                 |
      | Vary         | Text("Accept...")  |
      | Content-Type | Wildcard(/^text/)  |`,
);
fails("another cookie value", then("/headers", 'cookie "theme" should be "light"'));
fails("a cookie that is not set", then("/headers", 'cookie "session" should be Wildcard'));

const text = (template) => `${then("/letter", "text should match:")}\n  """\n  ${template}\n  """`;
passes("text with gaps and other white space", text("Dear ..., order ... has shipped. Goodbye"));
fails("text that begins otherwise", text("Dear Grace, ..."));
fails("text that goes on", text("Dear ... has shipped."));
fails("text that lacks a piece", text("Dear ... was cancelled ..."));
fails("text that does not contain", then("/letter", 'text should contain "refund"'));
fails("text that contains", then("/letter", 'text should not contain "1042"'));
fails("looking for no text", then("/letter", 'text should contain ""'));
fails("text against a pattern", then("/letter", "text should match /order \\d{5}/"));

const full = (path, lines) =>
  `When I GET "${path}"\nThen the full response should match:\n${['"""', ...lines, '"""'].join("\n")}`;
passes("a full response with text", full("/letter", ["HTTP/1.1 200 OK", "Content-Type: text/plain", "", "Dear ..."]));
passes("a full response checks the status", full("/gone", ["404", "", "{ error: Wildcard(String) }"]));
fails("a full response with another status", full("/gone", ["200 OK", "", "Wildcard"]));
fails("a full response with another header and body", full("/headers", ["200", "X-Count: 1", "", "{ id: 2 }"]));
fails("a full response without a body expects none", full("/headers", ["200"]));

passes("a quick answer", then("/headers", "should arrive within 20000 ms"));
fails("a slow answer", then("/slow", "should arrive within 100 ms"));

checkMessages();
