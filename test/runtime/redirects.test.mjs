import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, redirect, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const other = await startServer();
const api = await startServer({
  "/two-cookies": json({}, { headers: { "set-cookie": ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "b=2"] } }),
  "/forget": json({}, { headers: { "set-cookie": "a=; Max-Age=0" } }),
  "/sign-in": redirect("/landing", 302, { "set-cookie": "session=fresh" }),
  "/near": redirect("/near/end"),
  "/far": redirect(`${other.url}/far`),
  "/loop": redirect("/loop"),
  "/to-file": redirect("file:///etc/hostname"),
  "/nested/start": redirect("/moved/here/"),
  "/moved/here/": json({ next: "page/2", count: 3 }, { headers: { location: "../up" } }),
  "/links": json({ away: `${other.url}/link` }, { headers: { location: `${other.url}/location` } }),
  ...Object.fromEntries([301, 302, 303, 307, 308].map((code) => [`/by/${code}`, redirect(`/after/${code}`, code)])),
});
const { passes, fails, checkMessages } = suite("redirects", { baseUrl: api.url });
const cookiesAt = (prefix) => api.received(prefix).map(({ headersDistinct }) => headersDistinct.cookie);

const CREDENTIALS = g`
  Given I use the bearer token "home-token"
  And the request header "X-Tenant-Pass" is "home-pass"
  And the cookie "given" is "home-cookie"
  And I GET "/two-cookies"`;

passes(
  "two Set-Cookie lines are two cookies, until they expire or are cleared",
  g`
    When I GET "/two-cookies"
    And I GET "/jar/1"
    And I GET "/forget"
    And I GET "/jar/2"
    Given the cookies are cleared
    When I GET "/jar/3"`,
  () => expect(cookiesAt("/jar")).to.eql([["a=1; b=2"], ["b=2"], undefined]),
);

passes(
  "a cookie set on a redirect is kept, in one Cookie header",
  g`
    Given redirects are followed
    And the cookie "session" is "stale"
    And the request header "Cookie" is "written=1"
    When I GET "/sign-in"
    Then the response cookie "session" should be "fresh"`,
  () => expect(cookiesAt("/landing")).to.eql([["written=1; session=fresh"]]),
);
fails("a cookie with a semicolon", 'Given the cookie "a" is "1; admin=yes"');

for (const [code, method, body] of [
  [301, "GET", ""],
  [302, "GET", ""],
  [303, "GET", ""],
  [307, "POST", '{"a":1}'],
  [308, "POST", '{"a":1}'],
]) {
  passes(
    `a POST after a ${code} is a ${method}`,
    `Given redirects are followed\nWhen I POST "/by/${code}" with:\n"""\n{a:1}\n"""`,
    () => {
      const [request] = api.received(`/after/${code}`);
      expect(request).to.include({ method, body });
      expect(request.headers["content-type"]).to.equal(body ? "application/json" : undefined);
    },
  );
}

fails("redirects are not followed by default", 'When I GET "/loop"\nThen the response status should be 200');
fails("a redirect loop", 'Given redirects are followed\nWhen I GET "/loop"');
fails("a redirect out of HTTP", 'Given redirects are followed\nWhen I GET "/to-file"');

passes("credentials stay on the same origin", `${CREDENTIALS}\nAnd redirects are followed\nWhen I GET "/near"`, () =>
  expect(api.received("/near/end")[0].headers).to.include({
    authorization: "Bearer home-token",
    "x-tenant-pass": "home-pass",
    cookie: "given=home-cookie; a=1; b=2",
  }),
);

for (const [way, path, steps] of [
  ["a redirect", "/far", 'And redirects are followed\nWhen I GET "/far"'],
  ["the Location header", "/location", 'When I GET "/links"\nAnd I follow the Location header'],
  ["a link", "/link", 'When I GET "/links"\nAnd I follow the link at "away"'],
  [
    "a saved address",
    "/link?saved",
    g`When I GET "/links"${"\n"}And I save "away" as "url"${"\n"}And I GET "@{url}?saved"`,
  ],
]) {
  passes(`credentials do not follow ${way} to another origin`, `${CREDENTIALS}\n${steps}`, () => {
    const [{ headers }] = other.received().filter(({ url }) => url === path);
    expect(Object.keys(headers)).to.have.members(["host", "connection", "accept", "user-agent"]);
  });
}

passes(
  "links are resolved against the response's own address",
  g`
    Given redirects are followed
    When I GET "/nested/start"
    And I follow the link at "next"
    And I GET "/nested/start"
    And I follow the Location header`,
  () => expect(api.received("/moved").map(({ url }) => url)).to.include.members(["/moved/here/page/2", "/moved/up"]),
);
fails("following a Location that is not there", 'When I GET "/two-cookies"\nAnd I follow the Location header');
fails("following a number", 'When I GET "/moved/here/"\nAnd I follow the link at "count"');

checkMessages();
