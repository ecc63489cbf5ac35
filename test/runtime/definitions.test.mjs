import { expect } from "chai";
import { gherkin as g } from "../helpers/project.mjs";
import { json, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const echo = ({ body }, response) => reply(body, { status: body.includes("bad") ? 422 : 201 })({}, response);
const api = await startServer({
  "/notes": echo,
  "/login": (seen, response) => json({ token: `token-of-${JSON.parse(seen.body).name}` })(seen, response),
  "/whoami": (seen, response) =>
    json({ as: seen.headers.authorization ?? null, mode: seen.headers.mode ?? null })(seen, response),
  "/gone": json({}, { status: 410 }),
  "/locked": json({ error: "locked" }, { status: 423 }),
});

const DEFINITIONS = g`
  Feature: Definitions
    @session:owner
    Scenario: Sign in as an owner
      When I POST to "/login" with:
        """
        { name: "owner-@{unique}" }
        """
      Then I save "token" as "token"
      And I use the bearer token "@{token}"

    @define
    Scenario Outline: a note "<title>" exists
      Given the request header "Mode" is "inner"
      When I POST to "/notes" with:
        """
        { title: "<title>", size: <size>, key: "@{unique}" }
        """
      Then the response status should be 201
      And I save "$" as "note"
      And afterwards I DELETE "/notes/@{note.key}"

      Examples:
        | title | size |
        | Plain | 1    |

    @define
    Scenario: a bad note exists
      Given a note "bad" exists

    @define
    Scenario: the owner is known
      When I GET "/whoami" with an owner session
      Then I save "as" as "known"

    @define
    Scenario: the hen exists
      Given the egg exists

    @define
    Scenario: the egg exists
      Given the hen exists`;

const { passes, fails, checkMessages } = suite("definitions", {
  baseUrl: api.url,
  support: `configure({ definitions: "shared" });
    defineFactory("tag", (fields, setUp) => { setUp.afterwards("DELETE", "/from-code"); return fields; });
    After("@hook", function () { return contract(this).request("DELETE", "/from-hook"); });`,
  files: {
    "shared/definitions.feature": DEFINITIONS,
    "rows/excel.csv": '\ufefftitle;size\r\n"Say ""hi""";2\r\n;\r\n"Two\r\nlines";3\r\n',
    "rows/some-bad.csv": "title,size\nbad one,1\nfine row,2\nbad two,3\n",
    "rows/notes.json": '[{ "title": "From JSON", "size": 9007199254740993 }]',
    "rows/empty.csv": "title,size\n",
    "rows/typo.csv": "title,sise\nA,1\n",
  },
});
const sent = (prefix) => api.received(prefix).map(({ method, url }) => `${method} ${url}`);
const bodies = () => api.received("/notes").map(({ body }) => body);
const rows = (file) => `Given a note "<title>" exists for each row of "../../rows/${file}"`;

passes(
  "a defined step saves for its caller, and keeps its headers to itself",
  g`
    Given a note "First" exists with:
      | size | 5 |
    Then the response should match:
      """
      { title: "First", size: 5, key: /^[a-z0-9]{8}$/ }
      """
    When I GET "/whoami?title=@{note.title}"
    Then the response at "mode" should be null`,
  () => {
    const { key } = JSON.parse(bodies().find((body) => body.includes("First")));
    expect(sent("/notes/")).to.include(`DELETE /notes/${key}`);
  },
);

passes(
  "unique stays the same in a scenario, and differs in each call",
  g`
    Given a note "@{unique}" exists
    And the variable "first" is @{note.key}
    And a note "@{unique}" exists
    Then the response at "title" should be "@{unique}"
    And the response at "key" should be Not(OneOf(@{first}, @{unique}))`,
);

passes(
  "a session signs in once in a scenario, defined steps included",
  g`
    Given the owner is known
    When I GET "/whoami" with an owner session
    Then the response at "as" should be @{known}
    When I GET "/whoami"
    Then the response at "as" should be null`,
);

passes("rows as a spreadsheet saves them", rows("excel.csv"), () =>
  expect(bodies().join()).to.include('"title":"Say \\"hi\\"","size":2').and.include('"title":"Two\\nlines","size":3'),
);
passes("rows from JSON keep their digits", rows("notes.json"), () =>
  expect(bodies().join()).to.include('"size":9007199254740993'),
);
fails("each failing row is named, and the others run", rows("some-bad.csv"), () =>
  expect(bodies().join()).to.include("fine row"),
);
fails("no rows", rows("empty.csv"));
fails("a column that the outline lacks", rows("typo.csv"));
fails("a name that the outline lacks", 'Given a note "A" exists with:\n  | sise | 2 |');
fails("a failure shows each line of the chain", "Given a bad note exists");
fails("a circle", "Given the hen exists");

fails(
  "clean-up runs after a failure, last in first out, with the variables of its own line",
  g`
    Given the variable "n" is 1
    And afterwards I DELETE "/order/@{n}"
    And the variable "n" is 2
    And afterwards I DELETE "/gone"
    And afterwards I PUT "/order/@{n}" with:
      """
      { n: @{n} }
      """
    When I GET "/x"
    Then the response status should be 500`,
  () => expect(sent("/order")).to.eql(["PUT /order/2", "DELETE /order/1"]),
);
fails(
  "a clean-up that fails does not stop the rest",
  'Given afterwards I DELETE "/rest"\nAnd afterwards I DELETE "/locked"',
  () => expect(sent("/rest")).to.eql(["DELETE /rest"]),
);
passes("clean-up from code", "Given the following tag exists:\n  | a | 1 |", () =>
  expect(sent("/from-code")).to.eql(["DELETE /from-code"]),
);
fails(
  "an After hook can send after an unchecked error",
  '@hook\nWhen I GET "/locked"\nThen the response at "a" should exist',
  () => expect(sent("/from-hook")).to.eql(["DELETE /from-hook"]),
);
const BODY = '\n"""\n{ id: Wildcard }\n"""';
fails("a clean-up with an unknown variable", g`Given afterwards I DELETE "/x/@{nothing}"`);
fails("a clean-up with an unknown session", 'Given afterwards I DELETE "/x" with an ownr session');
fails("a clean-up whose body has a matcher", `Given afterwards I PUT "/x" with:${BODY}`);
fails("the same with a session", `Given afterwards I PUT "/x" with an owner session and:${BODY}`);
fails("properties need an app", "Given the app's request has the properties:\n  | user | ada |");
passes(
  "the host without its port",
  g`
    When I POST to "/notes" with:
      """
      { host: "@{api.hostname}" }
      """
    Then the response at "host" should be "127.0.0.1"`,
);

checkMessages();
