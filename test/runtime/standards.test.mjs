// Rules of HTTP and JSONPath that a library, or a shortcut, gets wrong.
import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { inTurn, json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const times = [];
const timed =
  (handler) =>
  (...args) =>
    times.push(performance.now()) && handler(...args);
const api = await startServer({
  "/short": json({}, { headers: { "set-cookie": "sid=1; Max-Age=1" } }),
  "/domain": json({}, { headers: { "set-cookie": "sid=1; Domain=shop" } }),
  "/cookie": (seen, response) => json({ cookie: seen.headers.cookie ?? null })(seen, response),
  "/labelled": reply('{"name":"Zoë"}', { type: "application/json; charset=iso-8859-1" }),
  "/busy": timed(inTurn(json({}, { status: 429, headers: { "retry-after": "1" } }), json({}))),
  "/links": json({}, { headers: { link: '</other>; rel="next"; anchor="/elsewhere", </own>; rel="next"' } }),
  "/words": json(["\uff5e", "😀"]),
});
const { passes } = suite("standards", { baseUrl: api.url });

passes(
  "a cookie in use expires",
  g`
    When I GET "/short"
    And I poll "/cookie" for up to 20 seconds
    Then the response at "cookie" should be null`,
);
passes(
  "a cookie with a one-word Domain goes back",
  g`
    Given the request header "Host" is "shop"
    When I GET "/domain"
    And I GET "/cookie"
    Then the response at "cookie" should be "sid=1"`,
);
passes("JSON in UTF-8 under another charset", 'When I GET "/labelled"\nThen the response at "name" should be "Zoë"');
passes(
  "a request's text is sent in its own charset",
  g`
    Given the request header "Content-Type" is "text/plain; charset=iso-8859-1"
    When I POST to "/latin" with:
      """text
      Zoë
      """`,
  () => expect([...api.received("/latin")[0].bytes]).to.eql([90, 111, 235]),
);
passes(
  "a poll waits for Retry-After",
  'When I poll "/busy" for up to 20 seconds\nThen the response status should be 200',
  () => expect(times[1] - times[0]).to.be.above(900),
);
passes(
  "a Link with an anchor is about another resource",
  'When I GET "/links"\nAnd I follow the Link header to "next"',
  () => expect([api.received("/own").length, api.received("/other").length]).to.eql([1, 0]),
);
passes(
  "a filter orders by code point",
  `When I GET "/words"\nThen the response at "$[?@ > '\uff5e']" should be ["😀"]`,
);
